import { type Outcome, SluiceError, toProblem } from '../../common/errors.ts';
import {
  type ExtensionCommandName,
  MAX_REPLY_BYTES,
  MAX_REQUEST_BYTES,
  RELAYED_COMMANDS,
} from '../../common/extension.ts';
import { byteSize, type Message, msg } from '../../common/message.ts';
import { type Frame, toFrame } from './frames.ts';

const COMMANDS: readonly unknown[] = [...RELAYED_COMMANDS, 'hello', 'offerLinks', 'showWindow'];

export interface Request {
  id: number;
  command: ExtensionCommandName;
  /** Not yet checked. */
  input: unknown;
}

export const failure = (error: unknown): Outcome<never> => ({ ok: false, error: toProblem(error) });

export function replyFrame(id: number | null, outcome: Outcome<unknown>): Buffer {
  const body = Buffer.from(JSON.stringify({ id, outcome }));
  if (body.length <= MAX_REPLY_BYTES) return toFrame(body);
  const message = msg`The answer is larger than the ${byteSize(MAX_REPLY_BYTES)} that a browser accepts.`;
  return replyFrame(id, failure(new SluiceError('limit-exceeded', message)));
}

export function parseJson(body: Buffer): Record<string, unknown> {
  try {
    return Object(JSON.parse(body.toString()));
  } catch {
    return {};
  }
}

/** Gives the request, or the frame that refuses it. */
export function readRequest({ body, isOversized }: Frame): Request | Buffer {
  if (isOversized) {
    const id = /^\{"id":(\d{1,15}),/.exec(body.toString())?.[1];
    const message = msg`A request from the browser can be at most ${byteSize(MAX_REQUEST_BYTES)}.`;
    return replyFrame(id ? Number(id) : null, failure(new SluiceError('limit-exceeded', message)));
  }
  const refuse = (id: number | null, message: Message): Buffer =>
    replyFrame(id, failure(new SluiceError('invalid-input', message)));
  const { id, command, input } = parseJson(body);
  if (typeof id !== 'number' || !Number.isSafeInteger(id))
    return refuse(null, msg`A request must be a JSON object with a whole number as its id.`);
  if (!COMMANDS.includes(command)) return refuse(id, msg`The browser extension has no such command.`);
  return { id, command: command as ExtensionCommandName, input };
}
