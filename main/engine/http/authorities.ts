import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { SluiceError } from '../../../common/errors.ts';

function readCertificates(file: string): string[] {
  const data = readFileSync(file);
  const blocks = data.toString('latin1').match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g);
  // Windows exports one certificate as DER.
  return (blocks ?? [data]).map((block) => new X509Certificate(block).toString());
}

/** The built-in certificate authorities and those in `file`. */
export function authoritiesWith(file: string): string[] {
  try {
    // Naming any authority makes Node forget the ones from this variable.
    const inherited = process.env.NODE_EXTRA_CA_CERTS;
    return [...rootCertificates, ...readCertificates(file), ...(inherited ? readIfPossible(inherited) : [])];
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new SluiceError('invalid-input', `${file} ${isMissing ? 'does not exist' : 'is not a certificate file'}.`);
  }
}

function readIfPossible(file: string): string[] {
  try {
    return [readFileSync(file, 'latin1')];
  } catch {
    return [];
  }
}
