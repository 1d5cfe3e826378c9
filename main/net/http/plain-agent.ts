import { Agent, type AgentOptions, get } from 'node:http';
import { connect, type NetConnectOpts, type Socket } from 'node:net';
import { Duplex } from 'node:stream';
import { KiB, MiB } from '../../../common/limits.ts';

const LEAST_READ = 64 * KiB;
/** Every socket reads into this, and the parser has taken the bytes out before the next read. */
const landing = Buffer.allocUnsafeSlow(MiB);

/** Node's parser copies a body out of the buffer that it is given. That is not documented, so it is tried first. */
function parserCopiesBodies(): Promise<boolean> {
  const reply = Buffer.from(new TextEncoder().encode('HTTP/1.1 200 OK\r\nContent-Length: 1\r\n\r\n.').buffer);
  const wire = new Duplex({ read() {}, write: () => void wire.push(reply) });
  return new Promise((resolve) => {
    get({ createConnection: () => wire }, (response) =>
      response.once('data', (chunk: Buffer) => resolve(chunk.buffer !== reply.buffer)),
    ).on('error', () => resolve(false));
  });
}

/** Left alone, a socket allocates 64 KiB for each read, which on a fast link is a third of the processor's work. */
class LargeReadAgent extends Agent {
  #sockets = 0;

  override createConnection(options: NetConnectOpts): Socket {
    this.#sockets++;
    const onread = {
      // Each waiting reply holds a few reads, so their size falls as connections grow in number.
      buffer: (): Buffer => landing.subarray(0, Math.max(LEAST_READ, Math.floor(landing.length / this.#sockets))),
      callback(length: number): boolean {
        socket.emit('data', landing.subarray(0, length));
        return true;
      },
    };
    const socket: Socket = connect({ ...options, onread });
    return socket.once('close', () => this.#sockets--);
  }
}

/** For HTTP without TLS or a proxy. TLS hands over one 16 KiB record at a time, whatever the buffer. */
export async function plainAgent(options: AgentOptions): Promise<Agent> {
  return (await parserCopiesBodies()) ? new LargeReadAgent(options) : new Agent(options);
}
