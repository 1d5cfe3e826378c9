import { createCipheriv, createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';

const BLOCK = 16;
const HASH_STEP = 4 * 1024 * 1024;

/** The bytes of a file, made on demand so that its size costs no memory. */
export interface Content {
  size: number;
  /** Names this version of the file; servers derive their ETag from it. */
  version: string;
  read(start?: number, end?: number): Buffer;
}

/** Incompressible bytes that differ at every offset, so that a misplaced write always changes the hash. */
export function seededContent(size: number, seed: string | number = 1): Content {
  const key = createHash('md5').update(String(seed)).digest();
  return {
    size,
    version: `${key.toString('hex', 0, 6)}-${size}`,
    read(start = 0, end = size) {
      const counter = Buffer.alloc(BLOCK);
      counter.writeBigUInt64BE(BigInt(Math.floor(start / BLOCK)), 8);
      const skip = start % BLOCK;
      return createCipheriv('aes-128-ctr', key, counter)
        .update(Buffer.alloc(end - start + skip))
        .subarray(skip);
    },
  };
}

export function contentOf(data: Buffer | string): Content {
  const bytes = Buffer.from(data);
  return {
    size: bytes.length,
    version: createHash('md5').update(bytes).digest('hex'),
    read: (start, end) => bytes.subarray(start, end),
  };
}

export function hashOf(content: Content, algorithm = 'sha256'): string {
  const hash = createHash(algorithm);
  for (let at = 0; at < content.size; at += HASH_STEP) {
    hash.update(content.read(at, Math.min(at + HASH_STEP, content.size)));
  }
  return hash.digest('hex');
}

export async function hashOfFile(path: string, algorithm = 'sha256'): Promise<string> {
  const hash = createHash(algorithm);
  for await (const chunk of createReadStream(path, { highWaterMark: 1024 * 1024 })) hash.update(chunk);
  return hash.digest('hex');
}
