import type { IncomingHttpHeaders } from 'node:http';
import got, { type Response } from 'got';
import { MAX_HEADER_BYTES } from '../../../common/limits.ts';
import { Fault } from '../fault.ts';
import { Body, SILENCE_MS } from './body.ts';
import type { Network } from './network.ts';
import { explainNetworkError, explainProxyRefusal } from './network-errors.ts';

export interface Reply {
  url: URL;
  requestHeaders: Record<string, string>;
  status: number;
  headers: IncomingHttpHeaders;
  /** Whoever gets a reply closes or finishes its body. */
  body: Body;
  /** From asking to the headers, handshakes included. */
  setupMs: number;
}

export interface RequestOptions {
  headers: Record<string, string>;
  signal: AbortSignal;
  headersTimeoutMs?: number;
  /** Makes it a POST. */
  body?: string;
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
  const { headers, signal, body: upload, headersTimeoutMs = SILENCE_MS } = options;
  const { agent, proxy, https } = await network.routeTo(url);
  signal.throwIfAborted();
  const startedAt = performance.now();
  const post = upload === undefined ? {} : { method: 'POST' as const, body: upload };
  const stream = client.stream(url.href, { headers, agent, ...(https && { https }), ...post });

  return new Promise((resolve, reject) => {
    let body: Body | undefined;
    const fail = (error: unknown): void => {
      clearTimeout(timer);
      if (body) body.close(error);
      else stream.destroy();
      reject(error);
    };
    const timer = setTimeout(
      () => fail(new Fault('silent', 'network', `${url.host} did not answer.`)),
      headersTimeoutMs,
    );
    const abort = (): void => fail(signal.reason);
    const forget = (): void => signal.removeEventListener('abort', abort);
    signal.addEventListener('abort', abort);
    stream.once('close', forget).once('end', forget);
    stream.on('error', (error) => fail(explainNetworkError(error, url, proxy, body !== undefined)));
    stream.once('response', (response: Response) => {
      clearTimeout(timer);
      body = new Body(stream);
      const refusal = proxy && explainProxyRefusal(response, url, proxy);
      if (refusal) return fail(refusal);
      const setupMs = performance.now() - startedAt;
      resolve({ url, requestHeaders: headers, status: response.statusCode, headers: response.headers, body, setupMs });
    });
  });
}
