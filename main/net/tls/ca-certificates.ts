import { X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { rootCertificates } from 'node:tls';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

export const pemCertificatesIn = (text: string): string[] =>
  text.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? [];

function readCertificates(file: string): string[] {
  const data = readFileSync(file);
  const blocks = pemCertificatesIn(data.toString('latin1'));
  // Windows exports one certificate as DER.
  return (blocks.length > 0 ? blocks : [data]).map((block) => new X509Certificate(block).toString());
}

/** What Node trusts when given no list. Naming any certificate makes it forget these. */
export function defaultCaCertificates(): string[] {
  try {
    return [...rootCertificates, ...pemCertificatesIn(readFileSync(process.env.NODE_EXTRA_CA_CERTS ?? '', 'latin1'))];
  } catch {
    return [...rootCertificates];
  }
}

/** The built-in certificate authorities and those in `file`. */
export function caCertificatesWith(file: string): string[] {
  try {
    return [...defaultCaCertificates(), ...readCertificates(file)];
  } catch (error) {
    const isMissing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new SluiceError(
      'invalid-input',
      isMissing ? msg`${file} does not exist.` : msg`${file} is not a certificate file.`,
    );
  }
}
