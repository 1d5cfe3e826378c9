import { crc32, inflateRawSync } from 'node:zlib';
import type { Entry as ZipEntry } from '@zip.js/zip.js/lib/zip-core-native.js';
import { KiB } from '../../../common/limits.ts';
import type { Archive } from '../archive.ts';
import type { PartsReader } from './zip-parts.ts';

/** Inflating this much holds the thread for a few milliseconds. */
const MAX_SMALL_BYTES = 512 * KiB;
const READ_AHEAD_BYTES = 64 * KiB;

const [STORED, DEFLATE] = [0, 8];
const LOCAL_HEADER_SIGNATURE = 0x04034b50;
const LOCAL_HEADER_BYTES = 30;

const isSmallAndPlain = ({ encrypted, compressionMethod, compressedSize, uncompressedSize }: ZipEntry): boolean =>
  !encrypted &&
  (compressionMethod === STORED || compressionMethod === DEFLATE) &&
  Math.max(compressedSize, uncompressedSize) <= MAX_SMALL_BYTES;

/** Whether an entry's own header says what the archive's list says of it. */
function agrees(header: Buffer, entry: ZipEntry): boolean {
  if (header.length < LOCAL_HEADER_BYTES || header.readUInt32LE(0) !== LOCAL_HEADER_SIGNATURE) return false;
  if (header.readUInt16LE(6) !== entry.rawBitFlag || header.readUInt16LE(8) !== entry.compressionMethod) return false;
  const name = header.subarray(LOCAL_HEADER_BYTES, LOCAL_HEADER_BYTES + header.readUInt16LE(26));
  if (!name.equals(entry.rawFilename)) return false;
  // With a data descriptor, these three follow the data instead.
  if (entry.bitFlag?.dataDescriptor) return true;
  const listed = [entry.crc32, entry.compressedSize, entry.uncompressedSize];
  return listed.every((value, index) => header.readUInt32LE(14 + 4 * index) === value);
}

function decode(data: Buffer, { compressionMethod, uncompressedSize }: ZipEntry): Buffer | undefined {
  if (compressionMethod === STORED) return data;
  try {
    // zlib takes no limit of 0.
    return inflateRawSync(data, { maxOutputLength: uncompressedSize + 1 });
  } catch {
    return undefined;
  }
}

/** Decodes small entries in one step. zip.js sets up a chain of web streams for each, which takes over a millisecond. */
export class SmallEntries {
  readonly #archive: PartsReader;
  readonly #volumeStarts = [0];
  #held: Buffer = Buffer.alloc(0);
  #heldFrom = 0;

  /** `volumes` are the parts, if each counts offsets from its own start. */
  constructor(archive: PartsReader, volumes: Archive['parts']) {
    this.#archive = archive;
    for (const { size } of volumes.slice(0, -1)) this.#volumeStarts.push((this.#volumeStarts.at(-1) ?? 0) + size);
  }

  /** The checked body. An entry that is large, unusual or damaged gives nothing, and is for zip.js to judge. */
  async read(entry: ZipEntry, directoryOffset: number): Promise<Buffer | undefined> {
    if (!isSmallAndPlain(entry)) return undefined;
    const start = (this.#volumeStarts[entry.diskNumberStart] ?? 0) + entry.offset;
    const header = await this.#bytesAt(start, LOCAL_HEADER_BYTES + entry.rawFilename.length);
    if (!agrees(header, entry)) return undefined;
    const dataStart = start + header.length + header.readUInt16LE(28);
    if (dataStart + entry.compressedSize > directoryOffset) return undefined;
    const body = decode(await this.#bytesAt(dataStart, entry.compressedSize), entry);
    return body?.length === entry.uncompressedSize && crc32(body) === entry.crc32 ? body : undefined;
  }

  async #bytesAt(position: number, length: number): Promise<Buffer> {
    if (position < this.#heldFrom || position + length > this.#heldFrom + this.#held.length) {
      this.#held = Buffer.from((await this.#archive.readUint8Array(position, length + READ_AHEAD_BYTES)).buffer);
      this.#heldFrom = position;
    }
    const from = position - this.#heldFrom;
    return this.#held.subarray(from, from + length);
  }
}
