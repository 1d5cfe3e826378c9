import type { IncomingMessage } from 'node:http';
import type { WebSocket } from '@fastify/websocket';
import { MiB } from '../../../common/limits.ts';
import { isCrossSite, isFromThisComputer } from '../guards/origin.ts';
import type { TokenCheck } from '../guards/token.ts';
import type { Rpc } from './rpc.ts';

const MOST_BACKLOG = 16 * MiB;
const UNPROVEN_SOCKET_MS = 60_000;
const MOST_UNPROVEN_SOCKETS = 256;

function sendOrDrop(socket: WebSocket, message: string): void {
  if (socket.bufferedAmount > MOST_BACKLOG) socket.terminate();
  else socket.send(message);
}

/** JSON-RPC over WebSockets, and who among them hears notifications. */
export class RpcSockets {
  readonly #rpc: Rpc;
  readonly #token: TokenCheck;
  /** Each open socket, and whether it may hear notifications now. */
  readonly #sockets = new Map<WebSocket, () => boolean>();
  readonly #unproven = new Set<WebSocket>();

  constructor(rpc: Rpc, token: TokenCheck) {
    this.#rpc = rpc;
    this.#token = token;
  }

  notify(message: string): void {
    for (const [socket, mayHear] of this.#sockets) if (mayHear()) sendOrDrop(socket, message);
  }

  serve(socket: WebSocket, request: IncomingMessage): void {
    let wasRefused = false;
    // Listeners such as aria2p's never send anything. A notification tells them only an ID and its new state.
    const mayHear = (): boolean =>
      !this.#unproven.has(socket) ||
      (!wasRefused && !isCrossSite(request) && (isFromThisComputer(request) || this.#token.hasAccepted(request)));
    const eviction = setTimeout(() => mayHear() || socket.close(1008, 'Unauthorized'), UNPROVEN_SOCKET_MS);
    const authorize = (secret: string | undefined): void => {
      wasRefused = true;
      this.#token.require(secret, request);
      wasRefused = false;
      this.#unproven.delete(socket);
    };
    this.#sockets.set(socket, mayHear);
    this.#unproven.add(socket);
    if (this.#unproven.size > MOST_UNPROVEN_SOCKETS)
      ([...this.#unproven].find((other) => !this.#sockets.get(other)?.()) ?? socket).terminate();

    // In turn, because a client may send a call that depends on the last without waiting for its reply.
    let turn = Promise.resolve();
    socket.on('message', (data) => {
      socket.pause();
      turn = turn
        .then(async () => {
          sendOrDrop(socket, JSON.stringify(await this.#rpc.answer(String(data), authorize)));
          socket.resume();
        })
        // Nothing else awaits this, and an unhandled rejection would end the process.
        .catch(() => socket.terminate());
    });
    socket.once('close', () => {
      clearTimeout(eviction);
      this.#sockets.delete(socket);
      this.#unproven.delete(socket);
    });
  }
}
