import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';

export interface Cipher {
  /** Left out when no keyring holds the key. Such a cipher only opens what was stored earlier. */
  encrypt?(text: string): Promise<Buffer>;
  decrypt(data: Buffer): Promise<string>;
}

/** A secret as it is stored: encrypted by the keyring, or as it is in a file that only its owner can read. */
export type Sealed<Value> = { keyring: string } | { plain: Value };

export class Vault {
  readonly #cipher: Cipher | undefined;

  constructor(cipher?: Cipher) {
    this.#cipher = cipher;
  }

  get kind(): 'keyring' | 'file' {
    return this.#cipher?.encrypt ? 'keyring' : 'file';
  }

  async seal<Value>(value: Value): Promise<Sealed<Value>> {
    if (!this.#cipher?.encrypt) return { plain: value };
    return { keyring: (await this.#cipher.encrypt(JSON.stringify(value))).toString('base64') };
  }

  async open<Value>(sealed: Sealed<Value>): Promise<Value> {
    if ('plain' in sealed) return sealed.plain;
    const text = await this.#cipher?.decrypt(Buffer.from(sealed.keyring, 'base64')).catch(() => undefined);
    if (text !== undefined) return JSON.parse(text);
    throw new SluiceError(
      'access-denied',
      msg`A saved password is in the system keyring, which cannot be read now. Unlock it and use the desktop app.`,
    );
  }
}
