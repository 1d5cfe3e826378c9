import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { toProblem } from '../../../common/errors.ts';
import { nodeRequest, sendStreamReply, streamReply } from './stream-reply.ts';
import type { Streams } from './streams.ts';

const HOST = '127.0.0.1';
const MOST_ADDRESSES = 32;

function refuse(response: ServerResponse, status: number, text: string): void {
  response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8', 'x-content-type-options': 'nosniff' });
  response.end(`${text}\n`);
}

/** A loopback server for outside players, which can send no token. Each secret address gives one download. */
export class PlayAddresses {
  readonly #streams: Streams;
  /** Downloads' IDs by secret, oldest first. */
  readonly #ids = new Map<string, string>();
  readonly #server: Server = createServer((_request, response) => void this.#answer(response));
  #listening: Promise<unknown> | undefined;

  constructor(streams: Streams) {
    this.#streams = streams;
  }

  /** The name is only for the player to show. */
  async create(id: string, name: string): Promise<string> {
    this.#listening ??= once(this.#server.listen(0, HOST), 'listening');
    await this.#listening;
    const secret = randomBytes(24).toString('base64url');
    this.#ids.set(secret, id);
    if (this.#ids.size > MOST_ADDRESSES) this.#ids.delete(this.#ids.keys().next().value as string);
    const { port } = this.#server.address() as AddressInfo;
    return `http://${HOST}:${port}/${secret}/${encodeURIComponent(name)}`;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #answer(response: ServerResponse): Promise<void> {
    const { url = '', method, headers } = response.req;
    const secret = url.split('/')[1] ?? '';
    const id = this.#ids.get(secret);
    // Any other Host is DNS rebinding by a web page.
    const isOwnHost = /^(127\.0\.0\.1|localhost):\d+$/.test(headers.host ?? '');
    if (id === undefined || !isOwnHost) return refuse(response, 404, 'There is no such address.');
    if (method !== 'GET' && method !== 'HEAD') return refuse(response.setHeader('allow', 'GET, HEAD'), 405, 'Use GET.');
    try {
      await sendStreamReply(
        response,
        await streamReply(this.#streams, { ...nodeRequest(response), id, player: secret }),
      );
    } catch (error) {
      const { code, message } = toProblem(error);
      refuse(response, code === 'unknown-download' || code === 'not-found' ? 404 : 409, message);
    }
  }
}
