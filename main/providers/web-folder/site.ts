import { gunzipSync } from 'node:zlib';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { decodeBytes } from '../../files/names/charsets.ts';
import { loginError } from '../../net/http/login-error.ts';
import { mediaType } from '../../net/http/media-type.ts';
import type { Reply } from '../../net/http/request.ts';
import { HttpSession, type SessionRequest } from '../../net/http/session.ts';
import { errorOfStatus } from '../../net/http/status.ts';
import type { Network } from '../../net/network.ts';
import type { Source } from '../../net/source.ts';
import type { ProviderCall } from '../provider.ts';
import { bytesOf, LARGEST_PAGE } from '../replies.ts';
import { requireWithin } from './bounds.ts';

export interface Page extends Pick<Reply, 'url' | 'status' | 'headers'> {
  type: string;
  bytes: Buffer;
  text: string;
}

export interface PageRequest extends Pick<SessionRequest, 'method' | 'body'> {
  headers?: Record<string, string>;
  /** No redirect may lead out of this folder. */
  within?: URL;
  /** For a question that can do without an answer. */
  isTriedOnce?: boolean;
  /** Whether the body is wanted. Left out, it always is. */
  reads?(reply: Reply): boolean;
}

/** A listing that is refused stays so, and trying again would hold up the folders after it. */
export function refusalOf({ status, headers, url }: Page): SluiceError {
  const { code } = errorOfStatus(status, headers);
  return status < 300
    ? new SluiceError('bad-reply', msg`${url.host} sent something else in place of the folder's listing.`)
    : new SluiceError(code, msg`${url.host} would not list the folder (HTTP ${status}).`);
}

async function decompressed(reply: Reply): Promise<Buffer> {
  const { url, headers } = reply;
  const data = await bytesOf(reply);
  if (headers['content-encoding'] !== 'gzip' || data.length === 0) return data;
  try {
    return gunzipSync(data, { maxOutputLength: LARGEST_PAGE });
  } catch {
    throw new SluiceError('bad-reply', msg`${url.host} sent a compressed page that is damaged or too large.`);
  }
}

/** The server of a folder, asked with the login, headers and cookies of the folder's link. */
export class Site {
  readonly #session: HttpSession;

  constructor({ link, address, cookies }: Source, network: Network) {
    this.#session = new HttpSession({ link, address, cookies }, network);
  }

  /** Waits out a busy or failing server, and throws if it wants a login. Any other status is the caller's to judge. */
  fetch(
    url: URL,
    call: ProviderCall,
    { headers = {}, within, reads, isTriedOnce, ...request }: PageRequest = {},
  ): Promise<Page> {
    const ask = async (): Promise<Page> => {
      const reply = await this.#session.get({
        ...request,
        url,
        signal: call.signal,
        headersFor: () => headers,
        checkRedirect: within && ((target) => requireWithin(within, target)),
      });
      try {
        const { status } = reply;
        if (status === 401) throw loginError(reply);
        const error = errorOfStatus(status, reply.headers);
        // 501 is how many servers say that they do not know a method.
        if (error.kind === 'busy' || (error.kind === 'server' && status !== 501)) throw error;
        const bytes = (reads?.(reply) ?? true) ? await decompressed(reply) : Buffer.alloc(0);
        const text = decodeBytes(bytes, /charset="?([\w-]+)/i.exec(reply.headers['content-type'] ?? '')?.[1]);
        return { url: reply.url, status, headers: reply.headers, type: mediaType(reply.headers), bytes, text };
      } finally {
        reply.body.close();
      }
    };
    return isTriedOnce ? ask() : call.withRetries(ask);
  }
}
