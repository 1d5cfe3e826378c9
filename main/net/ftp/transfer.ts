import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import { msg } from '../../../common/message.ts';
import { Body } from '../body.ts';
import { otherVersion, RetryableError, rangesIgnored } from '../retry/retryable-error.ts';
import { errorOfReply, type FtpReply, isPositive } from './replies.ts';
import type { FtpSession } from './session.ts';

export interface TransferRequest {
  url: URL;
  verb: string;
  path?: string;
  /** Where to start in the file. */
  offset?: number;
  /** How many bytes must come, if that is known. */
  length?: number;
  /** Ends the setting up. */
  signal: AbortSignal;
  silenceMs: number;
  /** Called once, when the data connection is done with. The session is free when `closing` has the server's last word. */
  onDone(closing: Promise<FtpReply>): void;
}

function bodyOf(data: Socket, closing: Promise<FtpReply>, { url, length, silenceMs, onDone }: TransferRequest): Body {
  let received = 0;
  let isDone = false;
  /** Held back until the connection ends, because more bytes would show that the file has changed since SIZE. */
  let lastChunk: Buffer | undefined;
  const done = (): void => {
    if (isDone) return;
    isDone = true;
    data.destroy();
    onDone(closing);
  };
  // FTP has no way to ask for a range's end, so closing the data connection is what stops the server.
  const stream = new Readable({
    read: () => void data.resume(),
    destroy(_, callback) {
      done();
      callback();
    },
  });
  const body = new Body(stream, silenceMs);
  const cut = (): void =>
    body.close(new RetryableError('network', 'network', msg`The connection to ${url.host} was cut.`));
  const end = (): void => {
    done();
    if (lastChunk) stream.push(lastChunk);
    stream.push(null);
  };
  const closed = (): void => {
    if (isDone) return;
    if (received === length) end();
    else if (length !== undefined || data.errored) cut();
    // Without a length, only the server's word tells the end from a cut.
    else closing.then((reply) => (isPositive(reply) ? end() : cut()), cut);
  };
  data.on('data', (chunk: Buffer) => {
    received += chunk.length;
    if (length !== undefined && received > length) body.close(otherVersion());
    else if (received === length) lastChunk = chunk;
    else if (!stream.push(chunk)) data.pause();
  });
  if (data.destroyed) closed();
  else data.once('close', closed).resume();
  return body;
}

/** Runs a command that answers over a data connection, such as RETR or LIST. */
export async function startTransfer(session: FtpSession, request: TransferRequest): Promise<Body> {
  const { url, verb, path, offset, signal } = request;
  const { control } = session;
  const data = await session.connectData(signal);
  try {
    if (offset && (await session.attempt('REST', String(offset))).code !== 350) throw rangesIgnored();
    const reply = await control.send(verb, path);
    if (reply.code >= 300) throw errorOfReply(url, reply);
    const closing = isPositive(reply) ? Promise.resolve(reply) : control.read();
    closing.catch(() => {});
    return bodyOf(data, closing, request);
  } catch (error) {
    data.destroy();
    // A refused command may leave the offset standing for the next one.
    if (offset) control.close();
    throw error;
  }
}
