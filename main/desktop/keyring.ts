import type { SafeStorage } from 'electron';
import type { Cipher } from '../storage/vault.ts';

/** Linux's ciphertext starts with its key's tag. This one is printed in Chromium's source; a keyring's is v11 or v12. */
const FIXED_KEY_TAG = 'v10';

async function systemCipher(storage: SafeStorage): Promise<Required<Cipher> | undefined> {
  // Electron 33 has only the synchronous calls, and current versions deprecate them.
  if (typeof storage.encryptStringAsync === 'function') {
    if (!(await storage.isAsyncEncryptionAvailable())) return undefined;
    return {
      encrypt: (text) => storage.encryptStringAsync(text),
      decrypt: async (data) => (await storage.decryptStringAsync(data)).result,
    };
  }
  if (!storage.isEncryptionAvailable()) return undefined;
  return {
    encrypt: async (text) => storage.encryptString(text),
    decrypt: async (data) => storage.decryptString(data),
  };
}

/**
 * Encrypts only if a keyring holds the key. On Linux, Electron reports encryption as available even when the keyring
 * is missing or stays locked, and then uses a fixed key. Only a trial shows which key it has.
 */
export async function keyringCipher(storage: SafeStorage, platform = process.platform): Promise<Cipher | undefined> {
  const cipher = await systemCipher(storage);
  if (!cipher) return undefined;
  const trial = await cipher.encrypt('trial').catch(() => undefined);
  const isProtected = trial && !(platform === 'linux' && trial.toString('latin1').startsWith(FIXED_KEY_TAG));
  // What was stored under the fixed key must still open.
  return isProtected ? cipher : { decrypt: cipher.decrypt };
}
