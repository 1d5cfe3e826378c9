// Walks the headers of a RAR archive. unar stops at one that is cut or damaged, and calls what came before it a success.
import { createDecipheriv, pbkdf2 } from 'node:crypto';
import { type FileHandle, open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import { MiB } from '../../../common/limits.ts';
import type { Reading } from '../archive.ts';

const RAR4 = { signature: 'Rar!\x1a\x07\0', main: 0x73, file: 0x74, service: 0x7a, end: 0x7b };
const RAR5 = { signature: 'Rar!\x1a\x07\x01\0', file: 2, encryption: 4, end: 5 };
const MAX_HEADER_BYTES = 2 * MiB;
const MAX_LOG_ROUNDS = 24;
const AES_BLOCK = 16;

/** Throws a RangeError where the volume ends first. */
type Read = (position: number, length: number) => Promise<Buffer>;

interface Volume {
  /** Those that begin in it. */
  entries: number;
  /** Unknown in a RAR 4 volume that has no end mark. */
  hasNext?: boolean;
}

function readerOf(file: FileHandle, size: number, signal: AbortSignal): Read {
  return async (position, length) => {
    signal.throwIfAborted();
    if (length > MAX_HEADER_BYTES || position + length > size) throw new RangeError('The header is cut.');
    return (await file.read(Buffer.alloc(length), 0, length, position)).buffer;
  };
}

async function walkRar4(read: Read, size: number): Promise<Volume | undefined> {
  let entries = 0;
  let isVolume = false;
  let position = RAR4.signature.length;
  while (position < size) {
    const length = (await read(position, 7)).readUInt16LE(5);
    if (length < 7) return undefined;
    const header = await read(position, length);
    const [type, flags] = [header.readUInt8(2), header.readUInt16LE(3)];
    if (type === RAR4.end) return { entries, hasNext: Boolean(flags & 1) };
    // The headers that follow are encrypted, with a key that only RAR's own variant of SHA-1 gives.
    if (type === RAR4.main && flags & 0x80) return { entries, hasNext: false };
    if (type === RAR4.main) isVolume = Boolean(flags & 1);
    if (type === RAR4.file) {
      // The checksum leaves out a comment of RAR 2 in the header.
      if (!(flags & 8) && (crc32(header.subarray(2)) & 0xffff) !== header.readUInt16LE(0)) return undefined;
      if (!(flags & 1)) entries++;
    }
    const isFileLike = type === RAR4.file || type === RAR4.service;
    position += header.length;
    if (isFileLike || flags & 0x8000) position += header.readUInt32LE(7);
    if (isFileLike && flags & 0x100) position += header.readUInt32LE(32) * 2 ** 32;
  }
  return position === size ? { entries, hasNext: isVolume ? undefined : false } : undefined;
}

/** Reads RAR 5's numbers, which have seven bits in each byte, from just after a header's checksum. */
class Fields {
  position = 4;
  readonly #header: Buffer;

  constructor(header: Buffer) {
    this.#header = header;
  }

  next(): number {
    for (let value = 0, scale = 1; ; scale *= 128) {
      const byte = this.#header.readUInt8(this.position++);
      value += (byte & 127) * scale;
      if (byte < 128) return value;
    }
  }
}

/** Gives the header, and how many bytes it takes in the volume. */
async function readRar5Header(read: Read, position: number, key: Buffer | undefined): Promise<[Buffer, number]> {
  const stored = (length: number): number => (key ? AES_BLOCK * (1 + Math.ceil(length / AES_BLOCK)) : length);
  async function first(length: number): Promise<Buffer> {
    const bytes = await read(position, stored(length));
    if (!key) return bytes;
    const cipher = createDecipheriv('aes-256-cbc', key, bytes.subarray(0, AES_BLOCK)).setAutoPadding(false);
    return cipher.update(bytes.subarray(AES_BLOCK)).subarray(0, length);
  }
  const fields = new Fields(await first(7));
  const length = fields.next() + fields.position;
  return [await first(length), stored(length)];
}

async function walkRar5(read: Read, password = ''): Promise<Volume | undefined> {
  let entries = 0;
  let key: Buffer | undefined;
  for (let position = RAR5.signature.length; ; ) {
    const [header, length] = await readRar5Header(read, position, key);
    if (crc32(header.subarray(4)) !== header.readUInt32LE(0)) return undefined;
    const fields = new Fields(header);
    const [_size, type, flags] = [fields.next(), fields.next(), fields.next()];
    const [_extraSize, dataSize] = [flags & 1 && fields.next(), flags & 2 && fields.next()];
    position += length + dataSize;
    if (type === RAR5.end) return { entries, hasNext: Boolean(fields.next() & 1) };
    if (type === RAR5.file && !(flags & 8)) entries++;
    if (type === RAR5.encryption) {
      const [_version, _flags, logRounds] = [fields.next(), fields.next(), fields.next()];
      if (key || logRounds > MAX_LOG_ROUNDS) return undefined;
      const salt = header.subarray(fields.position, fields.position + 16);
      key = await promisify(pbkdf2)(password, salt, 2 ** logRounds, 32, 'sha256');
    }
  }
}

async function walk({ path, size }: Reading['parts'][number], reading: Reading): Promise<Volume | undefined> {
  const file = await open(path);
  try {
    const read = readerOf(file, size, reading.signal);
    const head = (await read(0, RAR5.signature.length)).toString('latin1');
    if (head === RAR5.signature) return await walkRar5(read, reading.password);
    return head.startsWith(RAR4.signature) ? await walkRar4(read, size) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  } finally {
    await file.close();
  }
}

/** How many entries the archive has at least. Undefined if it is cut short, lacks a part or has a damaged header. */
export async function countRarEntries(reading: Reading): Promise<number | undefined> {
  let entries = 0;
  let volume: Volume | undefined;
  for (const part of reading.parts) {
    volume = await walk(part, reading);
    if (!volume) return undefined;
    entries += volume.entries;
    if (volume.hasNext === false) break;
  }
  return volume?.hasNext ? undefined : entries;
}
