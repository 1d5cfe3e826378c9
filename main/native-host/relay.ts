// The native host's work. It outlives the app, and connects again at the next request.
import { setTimeout as sleep } from 'node:timers/promises';
import { SluiceError } from '../../common/errors.ts';
import { type Greeting, MAX_REQUEST_BYTES } from '../../common/extension.ts';
import { type Message, msg } from '../../common/message.ts';
import { type Connection, connectToApp } from './channel.ts';
import { readFrames, toFrame } from './frames.ts';
import { noteGreeting } from './greetings.ts';
import { failure, parseJson, type Request, readRequest, replyFrame } from './messages.ts';
import { shared } from './shared.ts';

const START_TIMEOUT_MS = 30_000;
const POLL_MS = 25;

export interface RelayOptions {
  profileDir: string;
  input: AsyncIterable<Buffer>;
  write(frame: Buffer): void;
  /** Calls `onFailure` if the app cannot be run, or ends with an error. */
  startApp(onFailure: () => void): void;
}

type AppConnection = Connection & { unanswered: Set<unknown> };

const unreachable = (id: number, message: Message): Buffer =>
  replyFrame(id, failure(new SluiceError('network', message)));

/** Ends when the browser closes the input. */
export async function relay({ profileDir, input, write, startApp }: RelayOptions): Promise<void> {
  let current: AppConnection | undefined;

  async function passReplies({ frames, unanswered }: AppConnection): Promise<void> {
    try {
      for await (const { body } of frames) {
        unanswered.delete(parseJson(body).id);
        write(toFrame(body));
      }
    } catch {
      // A reset means the same as a close.
    }
    current = undefined;
    for (const id of unanswered) write(unreachable(Number(id), msg`Sluice closed before it answered.`));
  }

  const connect = shared(async () => {
    const connection = current ? undefined : await connectToApp(profileDir);
    if (!connection) return;
    current = { ...connection, unanswered: new Set() };
    void passReplies(current);
  });

  const start = shared(async () => {
    let deadline = performance.now() + START_TIMEOUT_MS;
    startApp(() => {
      deadline = 0;
    });
    while (!current && performance.now() < deadline) await sleep(POLL_MS).then(connect);
  });

  async function pass({ id, command, input }: Request, body: Buffer): Promise<void> {
    const hello = command === 'hello' ? Object(input) : undefined;
    // Only the settings page misses a greeting that cannot be written.
    if (hello) await noteGreeting(profileDir, hello.browser).catch(() => {});
    const starts = hello ? hello.starts === true : command !== 'list';
    await connect();
    if (!current && starts) await start();
    if (current) {
      current.unanswered.add(id);
      current.socket.write(toFrame(body));
    } else if (starts) write(unreachable(id, msg`Sluice could not be started. Start it yourself, and try again.`));
    else if (hello) write(replyFrame(id, { ok: true, data: { isRunning: false } satisfies Greeting }));
    else write(unreachable(id, msg`Sluice is not running.`));
  }

  for await (const frame of readFrames(input, MAX_REQUEST_BYTES)) {
    const request = readRequest(frame);
    if (Buffer.isBuffer(request)) write(request);
    else pass(request, frame.body).catch((error) => write(replyFrame(request.id, failure(error))));
  }
  current?.socket.end();
}
