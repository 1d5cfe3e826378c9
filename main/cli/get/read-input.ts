import { createReadStream } from 'node:fs';
import { SluiceError } from '../../../common/errors.ts';
import { MAX_LIST_BYTES } from '../../../common/limits.ts';
import { type Message, msg } from '../../../common/message.ts';

const READ_ERRORS: Record<string, Message> = {
  ENOENT: msg`it does not exist`,
  EISDIR: msg`it is a folder`,
  EACCES: msg`permission denied`,
};

/** Stops one chunk past the limit, which is enough for the reader to refuse it. */
export async function readInput(path: string, limit = MAX_LIST_BYTES): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    for await (const chunk of path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 1 << 20 })) {
      chunks.push(chunk);
      length += chunk.length;
      if (length > limit) break;
    }
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    throw new SluiceError('invalid-input', msg`Cannot read ${path}: ${READ_ERRORS[code] ?? code}.`);
  }
  return Buffer.concat(chunks);
}
