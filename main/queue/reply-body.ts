// Reading a first reply before the engine does, and giving it to the engine afterwards.
import { Readable } from 'node:stream';
import { constants, gunzipSync } from 'node:zlib';
import { Body } from '../net/body.ts';
import type { Reply } from '../net/http/request.ts';

const SILENCE_MS = 60_000;

export const isGzipped = ({ headers }: Pick<Reply, 'headers'>): boolean => headers['content-encoding'] === 'gzip';

/** As much as `data` gives, which may be only the start of the stream. Empty if it is damaged or gives too much. */
export function gunzipStart(data: Buffer, maxOutputLength?: number): Buffer {
  try {
    return gunzipSync(data, { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength });
  } catch {
    return Buffer.alloc(0);
  }
}

/** Uses the reply up. `isWhole` is false for a part of the file, and for a body larger than `limit`. */
export async function readBody(
  { status, headers, body }: Reply,
  limit: number,
): Promise<{ data: Buffer; isWhole: boolean }> {
  const data = await body.read(limit).finally(() => body.close());
  const hasEveryByte = status === 200 || Boolean(headers['content-range']?.endsWith(`/${data.length}`));
  return { data, isWhole: hasEveryByte && data.length <= limit };
}

export const bodyOf = (data: Buffer): Body => new Body(Readable.from([data]), SILENCE_MS);
