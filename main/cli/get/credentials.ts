import { MAX_CERTIFICATE_BYTES, MAX_COOKIE_FILE_BYTES } from '../../../common/credentials.ts';
import { SluiceError } from '../../../common/errors.ts';
import { byteSize, msg } from '../../../common/message.ts';
import type { RunCredentials } from '../../net/credentials/credentials.ts';
import type { GetFlags } from './flags.ts';
import { readInput } from './read-input.ts';

async function readWithin(path: string, limit: number): Promise<Buffer> {
  const data = await readInput(path, limit);
  if (data.length <= limit) return data;
  throw new SluiceError('limit-exceeded', msg`${path} is larger than the limit of ${byteSize(limit)}.`);
}

export async function credentialsFrom({ loadCookies, cert, key }: GetFlags): Promise<RunCredentials> {
  const credentials: RunCredentials = { usesNetrcDefault: true };
  if (key !== undefined && cert === undefined) throw new SluiceError('invalid-input', msg`--key needs --cert.`);
  if (loadCookies !== undefined) {
    const { CookieFile } = await import('../../net/credentials/cookie-file.ts');
    credentials.cookies = new CookieFile(String(await readWithin(loadCookies, MAX_COOKIE_FILE_BYTES)), loadCookies);
  }
  if (cert !== undefined) {
    const { clientCertificate } = await import('../../net/tls/client-certificate.ts');
    credentials.certificate = clientCertificate(
      await readWithin(cert, MAX_CERTIFICATE_BYTES),
      key === undefined ? undefined : await readWithin(key, MAX_CERTIFICATE_BYTES),
      process.env.SLUICE_CERT_PASSPHRASE,
    );
  }
  return credentials;
}
