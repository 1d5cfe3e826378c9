import type { IncomingMessage } from 'node:http';
import type { TLSSocket } from 'node:tls';
import { SluiceError } from '../../common/errors.ts';
import { MAX_HEADER_BYTES } from '../../common/limits.ts';
import { byteSize, type Message, msg } from '../../common/message.ts';
import { descriptors } from '../files/descriptors.ts';
import { isOutOfDescriptors, TOO_MANY_OPEN_FILES } from '../files/disk-errors.ts';
import { RetryableError } from './retry/retryable-error.ts';

const ADD_CA = msg`If you trust its issuer, add that certificate authority (--ca, or in the settings).`;

const CERTIFICATE_CAUSES: [RegExp, (owner: string | Message) => Message][] = [
  [
    /^CERT_HAS_EXPIRED$/,
    (owner) => msg`The certificate of ${owner} has expired. Check this computer's clock, or tell the site's owner.`,
  ],
  [/^CERT_NOT_YET_VALID$/, (owner) => msg`The certificate of ${owner} is not valid yet. Check this computer's clock.`],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID$|^HOSTNAME_MISMATCH$/,
    (owner) => msg`The certificate of ${owner} was issued for another host name. Check the link.`,
  ],
  [
    /SELF_SIGNED/,
    (owner) => msg`The certificate of ${owner} is self-signed, or comes from an unknown authority. ${ADD_CA}`,
  ],
  [
    /^UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)|^CERT_UNTRUSTED$/,
    (owner) => msg`The certificate of ${owner} comes from an unknown authority. ${ADD_CA}`,
  ],
  // Node says UNSPECIFIED for the verification errors that it has no name for, such as a broken name constraint.
  [
    /CERT|^(INVALID_CA|INVALID_PURPOSE|PATH_LENGTH_EXCEEDED|UNSPECIFIED)$/,
    (owner) => msg`The certificate of ${owner} is not valid. Tell the site's owner.`,
  ],
];

const CONNECT_CAUSES: Record<string, Message> = {
  ENOTFOUND: msg`no such host was found`,
  EAI_AGAIN: msg`its name could not be looked up`,
  ECONNREFUSED: msg`the connection was refused`,
  ECONNRESET: msg`the connection was reset`,
  EPIPE: msg`the connection was reset`,
  ETIMEDOUT: msg`the connection timed out`,
  ENETUNREACH: msg`the network is unreachable`,
  ENETDOWN: msg`the network is down`,
  EHOSTUNREACH: msg`there is no route to it`,
};

export class CertificateError extends SluiceError {
  /** Another root may give another chain, even where this one has expired. Only the name is beyond help. */
  readonly mayBeTrustedElsewhere: boolean;
  readonly lacksIssuer: boolean;

  constructor(tlsCode: string, message: Message) {
    super('certificate', message);
    this.mayBeTrustedElsewhere = !/ALTNAME|HOSTNAME/.test(tlsCode);
    this.lacksIssuer = /^UNABLE_TO_(GET_ISSUER|VERIFY_LEAF)/.test(tlsCode);
  }
}

const proxyWantsPassword = (proxy: URL): SluiceError =>
  new SluiceError('proxy', msg`The proxy ${proxy.host} refused the user name and password. Check the proxy's address.`);

/** Builds the message from codes alone: libraries' own messages carry URLs with passwords and signatures. */
export function explainNetworkError(error: Error, url: URL, proxy: URL | undefined, midBody: boolean): SluiceError {
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (isOutOfDescriptors(error)) {
    descriptors.noteShortage();
    // With a time to wait, so that the host is not given up as one that never answered.
    return new RetryableError('network', 'too-many-open-files', TOO_MANY_OPEN_FILES, 250);
  }
  if (midBody) return new RetryableError('network', 'network', msg`The connection to ${url.host} was cut.`);
  const certificate = CERTIFICATE_CAUSES.find(([pattern]) => pattern.test(code));
  if (certificate) {
    const owner = proxy?.protocol === 'https:' ? msg`${url.host} or of the proxy` : url.host;
    return new CertificateError(code, certificate[1](owner));
  }
  if (code === 'HPE_HEADER_OVERFLOW') {
    const limit = byteSize(MAX_HEADER_BYTES);
    return new SluiceError('limit-exceeded', msg`${url.host} sent more than the limit of ${limit} of headers.`);
  }
  if (code === 'HPE_INVALID_CONTENT_LENGTH') {
    return new RetryableError(
      'server',
      'bad-reply',
      msg`${url.host} sent conflicting or unreadable lengths for the file.`,
    );
  }
  if (code.startsWith('HPE_'))
    return new RetryableError('server', 'bad-reply', msg`${url.host} sent a reply that is not HTTP.`);
  if (code === 'EPROTO' || code.startsWith('ERR_SSL_')) {
    return new RetryableError(
      'server',
      'network',
      msg`No TLS connection could be made to ${url.host}. It may offer only http://.`,
    );
  }
  if (proxy && /socks.*auth/i.test(message)) return proxyWantsPassword(proxy);
  const known = Object.keys(CONNECT_CAUSES).find((name) => name === code || message.includes(name));
  const cause = known ? CONNECT_CAUSES[known] : msg`the connection failed (${code || msg`no reason given`})`;
  return proxy
    ? new RetryableError(
        'network',
        'proxy',
        msg`Could not reach ${url.host} through the proxy ${proxy.host}: ${cause}.`,
      )
    : new RetryableError('network', 'network', msg`Could not reach ${url.host}: ${cause}.`);
}

/** A proxy that refuses a tunnel answers in the server's place, and must not be taken for it. */
export function explainProxyRefusal(response: IncomingMessage, url: URL, proxy: URL): SluiceError | undefined {
  const status = response.statusCode ?? 0;
  const isFromProxy = url.protocol === 'https:' && !(response.socket as TLSSocket).encrypted;
  if (status === 407 || (isFromProxy && status === 401)) return proxyWantsPassword(proxy);
  if (!isFromProxy) return undefined;
  const message = msg`The proxy ${proxy.host} would not connect to ${url.host} (HTTP ${status}).`;
  return status >= 500 ? new RetryableError('network', 'proxy', message) : new SluiceError('proxy', message);
}

/** Keeps what lies beneath a library's error. got's own holds the request, with its passwords, and is left out. */
export function withCause(explained: SluiceError, error: Error): SluiceError {
  const { code } = error as NodeJS.ErrnoException;
  const cause = 'options' in error ? error.cause : error;
  explained.cause = cause instanceof Error ? cause : Object.assign(new Error(code), { code });
  return explained;
}
