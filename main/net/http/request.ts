import type { ClientRequest, IncomingHttpHeaders, IncomingMessage } from 'node:http';
import type { RequestOptions as NativeOptions } from 'node:https';
import got, { type Method, type Response } from 'got';
import { MAX_HEADER_BYTES } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { Body } from '../body.ts';
import type { Network } from '../network.ts';
import { CertificateError, explainNetworkError, explainProxyRefusal, withCause } from '../network-errors.ts';
import { SilenceError } from '../retry/retryable-error.ts';
import { fetchCertificateFile } from '../tls/certificate-file.ts';
import type { ClientCertificate } from '../tls/client-certificate.ts';
import { clientCertificateError, explainTlsAlert, HandshakeFailure } from '../tls/client-certificate-errors.ts';
import { trace, traced } from '../trace.ts';
import { nativeRequest, type WireOptions } from './native-request.ts';
import { requestHeaders } from './request-headers.ts';

const USUAL_SILENCE_MS = 30_000;
/** Node fires a longer timer at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

export interface Reply {
  url: URL;
  requestHeaders: Record<string, string>;
  status: number;
  headers: IncomingHttpHeaders;
  /** Whoever gets a reply closes or finishes its body. */
  body: Body;
  /** From asking to the headers, handshakes included. */
  setupMs: number;
  /** It came over a shared HTTP/2 connection. */
  isMultiplexed?: boolean;
  /** A 401 that got no answer, because the site has just refused that login several times. */
  isLoginHeldBack?: boolean;
}

export interface RequestOptions {
  headers: Record<string, string>;
  signal: AbortSignal;
  /** How long to wait for the headers, and for each later byte. */
  silenceMs?: number;
  /** Left out, it is POST with a body and GET without. */
  method?: 'HEAD' | 'PROPFIND';
  body?: string;
  certificate?: ClientCertificate;
  /** The reply is expected to be small, so it may share an HTTP/2 connection. */
  mayMultiplex?: boolean;
}

// Redirects, cookies, retries and timeouts are the engine's: got's own leak credentials or repeat stale ranges.
const client = got.extend({
  decompress: false,
  followRedirect: false,
  throwHttpErrors: false,
  retry: { limit: 0 },
  maxHeaderSize: MAX_HEADER_BYTES,
});

/** One request and its reply, whatever the status. */
export async function request(network: Network, url: URL, options: RequestOptions): Promise<Reply> {
  try {
    return await sendWithTrust(network, url, options);
  } catch (error) {
    if (!(error instanceof HandshakeFailure)) throw error;
  }
  // Nothing was sent, so it is repeated to see how far it gets. Past the keys, only our certificate can be at fault.
  let hasKeys = false;
  const onKeysAgreed = (): void => {
    hasKeys = true;
  };
  return send(network, url, options, { onKeysAgreed }).catch((error: unknown) => {
    throw error instanceof HandshakeFailure && hasKeys
      ? clientCertificateError(url, Boolean(options.certificate))
      : error;
  });
}

/**
 * A handshake that fails on the server's certificate has sent nothing,
 * so it is repeated with the system's authorities, and then with any intermediates that the server left out.
 */
async function sendWithTrust(network: Network, url: URL, options: RequestOptions): Promise<Reply> {
  const { trust } = network;
  try {
    return await send(network, url, options);
  } catch (error) {
    if (!(error instanceof CertificateError && error.mayBeTrustedElsewhere)) throw error;
    await unlessAborted(trust.addSystemCertificates(), options.signal);
  }
  const trusted = trust.certificatesFor(url.host);
  const chainEnds: Buffer[] = [];
  try {
    return await send(network, url, options, { onChainEnd: (der) => chainEnds.push(der) });
  } catch (error) {
    if (!(error instanceof CertificateError && error.lacksIssuer && chainEnds[0])) throw error;
    const fetchFile = (link: string): Promise<Buffer | undefined> =>
      fetchCertificateFile(link, (target, signal) =>
        send(network, target, { headers: requestHeaders(target, target), signal }),
      );
    await unlessAborted(trust.addIntermediates(url.host, chainEnds[0], fetchFile), options.signal);
    if (trust.certificatesFor(url.host) === trusted) throw error;
  }
  return send(network, url, options);
}

/** Other requests share the work, so it goes on. */
function unlessAborted(work: Promise<void>, signal: AbortSignal): Promise<void> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const abort = (): void => reject(signal.reason);
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

async function send(
  network: Network,
  url: URL,
  options: RequestOptions,
  observers?: Pick<WireOptions, 'onChainEnd' | 'onKeysAgreed'>,
): Promise<Reply> {
  const { headers, signal, body: upload, certificate } = options;
  const silenceMs = Math.min(options.silenceMs ?? USUAL_SILENCE_MS, LONGEST_TIMER_MS);
  const route = await network.routeTo(url, certificate);
  const { agent, proxy } = route;
  signal.throwIfAborted();
  const startedAt = performance.now();
  const method = options.method ?? (upload === undefined ? 'GET' : 'POST');
  const connecting = new AbortController();
  const wire = { route, connectSignal: connecting.signal, ...observers };
  // Another Host header names another server to TLS.
  const http2 = options.mayMultiplex && method === 'GET' && !headers.host && !observers ? route.http2 : undefined;
  let isMultiplexed = false;
  const preferHttp2 = async (native: NativeOptions): Promise<IncomingMessage | ClientRequest> => {
    const response = await http2?.get(url, headers, connecting.signal);
    isMultiplexed = response !== undefined;
    if (response) return response as IncomingMessage;
    connecting.signal.throwIfAborted();
    return nativeRequest(url, native, wire);
  };
  const stream = client.stream(url.href, {
    headers,
    agent,
    request: (_, native) => (http2 ? preferHttp2(native) : nativeRequest(url, native, wire)),
    // got sends any method, although its type lists only the usual ones.
    method: method as Method,
    body: upload,
  });
  const stopConnecting = (): void => connecting.abort();
  stream.once('close', stopConnecting).once('response', () => stream.off('close', stopConnecting));

  return new Promise((resolve, reject) => {
    let body: Body | undefined;
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      if (body) body.close(error);
      else stream.destroy();
      reject(error);
    };
    const timer = setTimeout(() => fail(new SilenceError(msg`${url.host} did not answer.`, silenceMs)), silenceMs);
    const abort = (): void => fail(signal.reason);
    const forget = (): void => signal.removeEventListener('abort', abort);
    signal.addEventListener('abort', abort);
    stream.once('close', forget).once('end', forget);
    stream.on('error', (error) => {
      const alert = body ? undefined : explainTlsAlert(error, url, certificate !== undefined);
      fail(withCause(alert ?? explainNetworkError(error, url, proxy, body !== undefined), error));
    });
    stream.once('response', (response: Response) => {
      clearTimeout(timer);
      body = new Body(stream, silenceMs);
      const refusal = proxy && explainProxyRefusal(response, url, proxy);
      if (refusal) return fail(refusal);
      const setupMs = performance.now() - startedAt;
      trace(
        () => `${method} ${traced(url)} ${headers.range ?? ''} -> ${response.statusCode} in ${Math.round(setupMs)} ms`,
      );
      const status = response.statusCode;
      resolve({ url, requestHeaders: headers, status, headers: response.headers, body, setupMs, isMultiplexed });
    });
  });
}
