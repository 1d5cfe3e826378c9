import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Header, type HeaderData } from 'tar/header';
import { Pax } from 'tar/pax';
import { SluiceError } from '../../../common/errors.ts';
import { KiB, MiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import type { Body, Entry, Reading } from '../archive.ts';
import { damaged, endsEarly, isSystemError } from '../errors.ts';
import type { FolderWriter } from '../folder-writer.ts';
import { ByteReader } from './byte-reader.ts';
import { findPrograms, gistOf, outputOf } from './program.ts';
import { requireSevenZip } from './seven-zip.ts';

const BLOCK = 512;
const CHUNK = 256 * KiB;
const MAX_METADATA_BYTES = MiB;

const MARKS = { gzip: '\x1f\x8b', bzip2: 'BZh', xz: '\xfd7zXZ\0', zstd: '\x28\xb5\x2f\xfd' };
type Compression = keyof typeof MARKS;

export const compressionOf = (head: string): Compression | undefined =>
  (Object.keys(MARKS) as Compression[]).find((name) => head.startsWith(MARKS[name]));

const KINDS: Record<string, Entry['kind']> = {
  File: 'file',
  OldFile: 'file',
  ContiguousFile: 'file',
  Directory: 'folder',
  GNUDumpDir: 'folder',
  SymbolicLink: 'symlink',
  Link: 'hardlink',
};
/** These describe the next entry, or all that follow. */
const METADATA = /ExtendedHeader$|Long(Link)?[pP]ath$/;

async function* stored({ parts, size, signal, onProgress }: Reading): Body {
  let read = 0;
  for (const { path } of parts) {
    for await (const chunk of createReadStream(path, { highWaterMark: CHUNK, signal })) {
      yield chunk;
      read += chunk.length;
      onProgress(Math.min(1, read / size));
    }
  }
}

async function* decompressed(compression: Compression | undefined, reading: Reading): Body {
  const input = stored(reading);
  if (compression === undefined) return yield* input;
  if (compression === 'gzip') {
    try {
      // A failure at any stage comes out of the last.
      return yield* pipeline(input, createGunzip({ chunkSize: CHUNK }), () => {});
    } catch (error) {
      throw isSystemError(error) ? error : damaged((error as Error).message, error);
    }
  }
  const run = { input, signal: reading.signal, explain: (complaint: string) => damaged(gistOf(complaint)) };
  const [own] = await findPrograms(compression);
  yield* own
    ? outputOf(own, ['-dcq'], run)
    : outputOf(await requireSevenZip(compression), ['x', '-si', '-so', `-t${compression}`], run);
}

function parseHeader(block: Buffer, next?: HeaderData, global?: HeaderData): Header {
  try {
    const header = new Header(block, 0, next, global);
    if (header.nullBlock || (header.cksumValid && (header.size ?? 0) >= 0)) return header;
  } catch {
    // A number in it is not one, which is the same fault as a bad checksum.
  }
  throw damaged(msg`invalid tar header`);
}

const sparseFile = (): SluiceError =>
  new SluiceError('unsupported', msg`The archive holds a sparse file, which Sluice cannot extract.`);

/** Returns whether the archive had its end mark. */
async function writeEntries(bytes: ByteReader, writer: FolderWriter): Promise<boolean> {
  let next: HeaderData | undefined;
  let global: HeaderData | undefined;
  for (;;) {
    const block = await bytes.read(BLOCK);
    if (block.length === 0) return false;
    if (block.length < BLOCK) throw endsEarly();
    const header = parseHeader(block, next, global);
    if (header.nullBlock) return true;
    const { type, size = 0, mode, mtime: modified } = header;
    if (type === 'SparseFile') throw sparseFile();
    if (METADATA.test(type)) {
      if (size > MAX_METADATA_BYTES) throw damaged(msg`oversized tar header`);
      const text = (await bytes.read(size)).toString();
      if (/^\d+ GNU\.sparse\./m.test(text)) throw sparseFile();
      if (type === 'GlobalExtendedHeader') global = Pax.parse(text, global, true);
      else if (type.endsWith('Header')) next = Pax.parse(text, next, false);
      else next = { ...next, [type === 'NextFileHasLongLinkpath' ? 'linkpath' : 'path']: text.split('\0', 1)[0] };
    } else {
      const path = String(next?.path ?? header.path ?? '');
      const target = String(next?.linkpath ?? header.linkpath ?? '');
      await writer.add({ path, kind: KINDS[type] ?? 'special', size, target, mode, modified }, bytes.take(size));
      next = undefined;
    }
    await bytes.read((BLOCK - (size % BLOCK)) % BLOCK);
  }
}

/** A tar has no listing, so the limits are checked as its entries come. */
export async function readTar(
  compression: Compression | undefined,
  reading: Reading,
  writer: FolderWriter,
): Promise<void> {
  async function* limited(): Body {
    let length = 0;
    for await (const chunk of decompressed(compression, reading)) {
      // Headers and padding are never written, but could keep Sluice busy without end.
      length += chunk.length;
      writer.allowance.checkExpansion(length);
      yield chunk;
    }
  }
  const bytes = new ByteReader(limited());
  try {
    // Only the end mark shows that a plain tar is whole. A compressed one has a checksum, at its very end.
    if (!(await writeEntries(bytes, writer)) && !compression) throw endsEarly();
    while ((await bytes.read(CHUNK)).length > 0);
  } finally {
    await bytes.close();
  }
}
