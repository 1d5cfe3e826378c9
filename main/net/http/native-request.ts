import { type ClientRequest, request as httpRequest } from 'node:http';
import { request as httpsRequest, type RequestOptions } from 'node:https';
import { isIP } from 'node:net';
import { checkServerIdentity, type PeerCertificate, type TLSSocket } from 'node:tls';
import type { Route } from '../network.ts';
import { chainOf } from '../tls/chain.ts';
import { capitalize } from './request-headers.ts';
import { tolerateMalformedReply } from './tolerate-replies.ts';

export interface WireOptions {
  route: Route;
  connectSignal: AbortSignal;
  /** Gets the last certificate of the server's chain, before it is verified. */
  onChainEnd?: (der: Buffer) => void;
  /** The handshake has got as far as its keys, so both sides have a cipher in common. */
  onKeysAgreed?: () => void;
}

function checkCertificate(url: URL, route: Route, name: string, certificate: PeerCertificate): Error | undefined {
  if (route.checkChain?.(chainOf(certificate)) === false) {
    return Object.assign(new Error('An intermediate certificate is used beyond its limits.'), { code: 'INVALID_CA' });
  }
  const host = url.hostname.replace(/^\[|\]$/g, '');
  // In a tunnel to an IP address, Node would check the certificate against the proxy's name.
  return checkServerIdentity(route.proxy && isIP(host) ? host : name, certificate);
}

/** got's `request` option. It undoes got's changes to the query and to header names, and forgives a sloppy reply. */
export function nativeRequest(url: URL, options: RequestOptions, wire: WireOptions): ClientRequest {
  const { route, connectSignal, onChainEnd, onKeysAgreed } = wire;
  const headers = Object.entries(options.headers ?? {}).map(([name, value]) => [capitalize(name), value]);
  const native = {
    ...options,
    path: url.pathname + url.search,
    headers: Object.fromEntries(headers),
    connectSignal,
    rejectUnauthorized: true,
    secureContext: route.secureContext,
    checkServerIdentity: (name: string, certificate: PeerCertificate) =>
      checkCertificate(url, route, name, certificate),
  };
  const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url.origin, native);
  tolerateMalformedReply(request);
  if (onKeysAgreed) request.once('socket', (socket) => socket.once('keylog', () => onKeysAgreed()));
  if (onChainEnd) {
    request.once('socket', (socket) =>
      // Ahead of Node's own listener, which destroys a socket that fails verification.
      socket.prependOnceListener('secure', () => {
        const der = chainOf((socket as TLSSocket).getPeerCertificate(true)).at(-1);
        if (der) onChainEnd(der);
      }),
    );
  }
  return request;
}
