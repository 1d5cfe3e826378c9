import { SluiceError } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';
import { RetryableError } from '../retry/retryable-error.ts';
import { serverKey } from '../server-key.ts';

/** OpenSSL and Electron's BoringSSL spell alerts differently, in the code or only in the message. */
const CERTIFICATE_ALERT =
  /(?:alert|tlsv13?) (certificate (?:required|expired|revoked|unknown)|(?:bad|unsupported) certificate|unknown ca)/;
const REFUSALS: Record<string, (host: string) => Message> = {
  'certificate expired': (host) => msg`${host} refused the client certificate, which has expired.`,
  'certificate revoked': (host) => msg`${host} refused the client certificate, which has been revoked.`,
  'unknown ca': (host) => msg`${host} refused the client certificate, whose issuer it does not know.`,
};

export function clientCertificateError(url: URL, wasOffered: boolean, alert = ''): SluiceError {
  const refusal = REFUSALS[alert]?.(url.host) ?? msg`${url.host} refused the client certificate.`;
  const message = wasOffered
    ? msg`${refusal} Use another, or ask the site's owner.`
    : msg`${url.host} wants a client certificate. Give one for this site (--cert, or in the settings).`;
  return new SluiceError('certificate', message, { remedy: { action: 'choose-certificate', site: serverKey(url) } });
}

/** TLS 1.2 has this one alert for a missing client certificate and for having no cipher in common. */
export class HandshakeFailure extends RetryableError {
  constructor(url: URL) {
    super('server', 'network', msg`${url.host} refused the TLS handshake. It may offer only outdated ciphers.`);
  }
}

/** Explains an alert with which the server ended the handshake, if it may be about the client's certificate. */
export function explainTlsAlert(error: NodeJS.ErrnoException, url: URL, wasOffered: boolean): SluiceError | undefined {
  const text = `${error.code} ${error.message}`.replaceAll('_', ' ').toLowerCase();
  const alert = CERTIFICATE_ALERT.exec(text)?.[1];
  if (alert) return clientCertificateError(url, wasOffered, alert);
  // The answer to a certificate whose issuer has a trusted name and another key.
  if (wasOffered && text.includes('alert decrypt error')) return clientCertificateError(url, true);
  return text.includes('alert handshake failure') ? new HandshakeFailure(url) : undefined;
}

/** nginx completes the handshake, and then answers with status 400 and one of these titles. */
export const isCertificateRefusalPage = (page: Buffer): boolean =>
  /<title>\d+ (No required SSL certificate was sent|The SSL certificate error)/.test(page.toString('latin1'));
