import { toProblem } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';
import { CookieFile } from '../../net/credentials/cookie-file.ts';
import type { Lazy, Login, SavedCredentials } from '../../net/credentials/credentials.ts';
import { type ClientCertificate, clientCertificate } from '../../net/tls/client-certificate.ts';
import type { CredentialStore, StoredCredential } from '../../storage/credential-store.ts';

/** The files are in Base64. */
export interface CertificateFiles {
  certificate: string;
  key?: string;
  passphrase?: string;
}

export const certificateFrom = ({ certificate, key, passphrase }: CertificateFiles): ClientCertificate =>
  clientCertificate(Buffer.from(certificate, 'base64'), key ? Buffer.from(key, 'base64') : undefined, passphrase);

/** The store as the network uses it. Nothing is decrypted before a request needs it. */
export function savedCredentials(store: CredentialStore, notify: (message: Message) => void): SavedCredentials {
  function lazy<Secret, Value>(item: StoredCredential, parse: (secret: Secret) => Value): Lazy<Value> {
    let value: Promise<Value | undefined> | undefined;
    return () => {
      value ??= store
        .reveal<Secret>(item)
        .then(parse)
        .catch((error: unknown) => void notify(msg`What is saved for ${item.name} is not used. ${toProblem(error)}`));
      return value;
    };
  }
  const saved: SavedCredentials = { logins: new Map(), certificates: new Map(), cookieFiles: [] };
  for (const item of store.items) {
    const { kind, name } = item;
    if (kind === 'login')
      saved.logins.set(
        name,
        lazy(item, (login: Login) => login),
      );
    if (kind === 'certificate') saved.certificates.set(name, lazy(item, certificateFrom));
    if (kind === 'cookies') saved.cookieFiles.push(lazy(item, (text: string) => new CookieFile(text, name)));
  }
  return saved;
}
