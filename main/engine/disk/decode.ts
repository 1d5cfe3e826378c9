import type { Transform } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import {
  constants,
  createBrotliDecompress,
  createGunzip,
  createInflate,
  createInflateRaw,
  gunzipSync,
} from 'node:zlib';
import { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { byteSize, msg } from '../../../common/message.ts';
import { open } from '../../files/file-system.ts';
import type { FileIdentity } from '../transports/transport.ts';

const MOST_EXPANSION = 200;
const ALWAYS_ALLOWED = 256 * MiB;

const isGzip = (head: Buffer): boolean => head[0] === 0x1f && head[1] === 0x8b;
const isZlib = (head: Buffer): boolean =>
  head.length > 1 && (head.readUInt16BE() & 0x0f00) === 0x0800 && head.readUInt16BE() % 31 === 0;

function isGzippedTwice(head: Buffer): boolean {
  try {
    return isGzip(gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }));
  } catch {
    return false;
  }
}

/** Servers label `x.tar.gz` as encoded. Then the encoding is the file, unless it was really packed once more. */
function decoderFor(coding: string, name: string, type: string, head: Buffer | undefined): Transform | undefined {
  if (coding === 'gzip' || coding === 'x-gzip') {
    const isArchive = /\.(t?gz|gzip|svgz)$/i.test(name) || /\/(x-)?gzip$/.test(type);
    return !head || (isGzip(head) && (!isArchive || isGzippedTwice(head))) ? createGunzip() : undefined;
  }
  if (coding === 'deflate') return !head || isZlib(head) ? createInflate() : createInflateRaw();
  if (coding === 'br') return /\.br$/i.test(name) ? undefined : createBrotliDecompress();
  if ((coding === 'zstd' && !/\.t?zst$/i.test(name)) || (/compress$/.test(coding) && !/\.z$/i.test(name))) {
    throw new SluiceError('unsupported', msg`The server packed the file with ${coding}, which Sluice cannot decode.`);
  }
  // Anything else is a misplaced label, such as `UTF-8` or `binary`.
  return undefined;
}

/** The steps that turn the wire bytes, which begin with `head`, into the file. Empty if they are the file. */
export function decodersFor({ encoding, type }: FileIdentity, name: string, head: Buffer): Transform[] {
  const codings = encoding.split(',').map((coding) => coding.trim());
  return codings
    .reverse()
    .flatMap((coding, index) => decoderFor(coding, name, type, index === 0 ? head : undefined) ?? []);
}

export async function decodeFile(
  { from, to, wireSize }: { from: string; to: string; wireSize: number },
  decoders: Transform[],
  signal: AbortSignal,
): Promise<number> {
  const limit = Math.max(ALWAYS_ALLOWED, wireSize * MOST_EXPANSION);
  let size = 0;
  async function* withinLimit(chunks: AsyncIterable<Buffer>): AsyncIterable<Buffer> {
    for await (const chunk of chunks) {
      size += chunk.length;
      if (size > limit) {
        throw new SluiceError(
          'limit-exceeded',
          msg`The file would decode to more than the limit of ${byteSize(limit)}.`,
        );
      }
      yield chunk;
    }
  }
  const source = await open(from);
  const target = await open(to, 'wx').catch((error: unknown) => source.close().then(() => Promise.reject(error)));
  const streams = [source.createReadStream(), ...decoders, withinLimit, target.createWriteStream()];
  await pipeline(streams as NodeJS.ReadWriteStream[], { signal }).catch((error: NodeJS.ErrnoException) => {
    if (!/^(Z_|ERR_?_(BROTLI|ERROR))/.test(error.code ?? '')) throw error;
    throw new SluiceError('bad-reply', msg`The server sent compressed data that is damaged. Try again.`);
  });
  return size;
}
