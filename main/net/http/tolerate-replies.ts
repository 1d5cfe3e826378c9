import type { ClientRequest } from 'node:http';
import type { Socket } from 'node:net';
import { ReplyNormalizer } from './reply-normalizer.ts';

/**
 * Puts a `ReplyNormalizer` between a request's socket and Node's parser, which listens for `data` and `end`.
 * Taking over `emit` works on any agent's socket, and needs no second stream with buffers of its own.
 */
export function tolerateMalformedReply(request: ClientRequest): void {
  request.once('socket', (socket: Socket) => {
    // From the prototype, since a reused socket still has the last request's.
    const emit: (event: string | symbol, ...values: unknown[]) => boolean =
      Object.getPrototypeOf(socket).emit.bind(socket);
    const normalizer = new ReplyNormalizer({
      write: (bytes) => void (socket.destroyed || emit('data', bytes)),
      onMalformed() {
        request.shouldKeepAlive = false;
        // The request is over, and its socket waits in the pool.
        if (request.destroyed) socket.destroy();
      },
    });
    socket.emit = (event: string | symbol, ...values: unknown[]): boolean => {
      try {
        if (event === 'data') normalizer.write(values[0] as Buffer);
        else if (event === 'end') normalizer.end();
      } catch (error) {
        socket.destroy(error as Error);
        return true;
      }
      return event === 'data' || emit(event, ...values);
    };
  });
}
