import { createSecureContext } from 'node:tls';
import { SluiceError } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';

/** As `createSecureContext` takes it. */
export type ClientCertificate = ({ cert: Buffer; key: Buffer } | { pfx: Buffer }) & { passphrase?: string };

function reasonFor(error: NodeJS.ErrnoException, isPem: boolean): Message {
  const text = `${error.code} ${error.message}`.replaceAll('_', ' ');
  if (/mismatch|different key types/i.test(text)) return msg`The key does not belong to the client certificate.`;
  if (/decrypt|password|mac verify|interrupted/i.test(text))
    return msg`The passphrase of the client certificate is missing or wrong.`;
  if (isPem) return msg`The client certificate or its key is damaged.`;
  return msg`The client certificate must be a PEM file, or a PKCS #12 file (.p12, .pfx) with a current cipher.`;
}

/** From a PEM file with its key inside or beside it, or from a PKCS #12 file. Throws if TLS could not use it. */
export function clientCertificate(file: Buffer, keyFile?: Buffer, passphrase?: string): ClientCertificate {
  const isPem = file.includes('-----BEGIN CERTIFICATE-----');
  const key = keyFile ?? file;
  if (isPem && !key.includes('PRIVATE KEY-----')) {
    throw new SluiceError('invalid-input', msg`The client certificate needs its private key, as a PEM file.`);
  }
  const certificate = isPem ? { cert: file, key, passphrase } : { pfx: file, passphrase };
  try {
    createSecureContext(certificate);
    return certificate;
  } catch (cause) {
    throw new SluiceError('invalid-input', reasonFor(cause as Error, isPem), { cause });
  }
}
