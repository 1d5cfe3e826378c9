import { isUtf8 } from 'node:buffer';
import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  configure,
  ERR_ENCRYPTED,
  ERR_EOCDR_NOT_FOUND,
  ERR_INVALID_PASSWORD,
  ERR_SPLIT_ZIP_FILE,
  type FileEntry,
  SplitDataReader,
  type Entry as ZipEntry,
  ZipReader,
} from '@zip.js/zip.js/lib/zip-core-native.js';
import { SluiceError } from '../../../common/errors.ts';
import { msg, withEnglish } from '../../../common/message.ts';
import { type Body, type Entry, kindOfMode, type Reading } from '../archive.ts';
import { damaged, endsEarly, isSystemError, passwordProblem } from '../errors.ts';
import type { FolderWriter } from '../folder-writer.ts';
import { checkListing } from './listed.ts';
import { readWithSevenZip, requireSevenZip } from './seven-zip.ts';
import { OpenPart, PartsReader } from './zip-parts.ts';
import { SmallEntries } from './zip-small-entries.ts';

/** Stored, Deflate and Deflate64. The rare others are left to 7-Zip. */
const OWN_METHODS = [0, 8, 9];

interface Listing {
  entries: Entry[];
  isEncrypted: boolean;
  needsSevenZip: boolean;
}

configure({ useWebWorkers: false });

function toEntry({ filename, directory, uncompressedSize, unixMode, lastModDate }: ZipEntry): Entry {
  // Some Windows programs write backslashes.
  const path = filename.replaceAll('\\', '/');
  const isFolder = directory || path.endsWith('/');
  // What was piped into zip has the mode of a pipe, and is a file like any other.
  const kind = isFolder ? 'folder' : kindOfMode(unixMode) === 'symlink' ? 'symlink' : 'file';
  return { path, kind, size: directory ? 0 : uncompressedSize, mode: unixMode, modified: lastModDate };
}

async function* streamed(entry: ZipEntry, { password, signal }: Reading): Body {
  let fail = (_error: unknown): void => {};
  const { readable, writable } = new TransformStream<Uint8Array, Uint8Array>({
    start(controller) {
      fail = (error) => controller.error(error);
    },
  });
  const written = (entry as FileEntry).getData(writable, { password: password || undefined, signal, checkCrc32: true });
  // A refused password ends the work before the stream has been touched.
  written.catch(fail);
  try {
    yield* readable as unknown as Body;
    await written;
  } catch (error) {
    // ZipCrypto lets one wrong password in 256 through, and then gives noise.
    const { message } = error as Error;
    const isPassword = message === ERR_ENCRYPTED || message === ERR_INVALID_PASSWORD || entry.zipCrypto;
    if (isSystemError(error)) throw error;
    const reason = withEnglish(message, msg`its data cannot be read, or fails its checksum`);
    throw isPassword ? passwordProblem(password) : damaged(msg`${entry.filename}: ${reason}`, error);
  }
}

/** zip.js keeps kilobytes for each entry, so only what the checks need is kept, and the entries are read again. */
async function list(reader: ZipReader<unknown>, { signal }: Reading, writer: FolderWriter): Promise<Listing> {
  const listing: Listing = { entries: [], isEncrypted: false, needsSevenZip: false };
  try {
    for await (const entry of reader.getEntriesGenerator()) {
      writer.allowance.check(0, listing.entries.push(toEntry(entry)));
      listing.isEncrypted ||= entry.encrypted;
      listing.needsSevenZip ||= !OWN_METHODS.includes(entry.compressionMethod);
      if (listing.entries.length % 200 === 0) await nextTurn(undefined, { signal });
    }
  } catch (cause) {
    if (cause instanceof SluiceError || isSystemError(cause)) throw cause;
    const { message } = cause as Error;
    if (message === ERR_SPLIT_ZIP_FILE) throw endsEarly();
    if (message !== ERR_EOCDR_NOT_FOUND) throw damaged(message, cause);
    throw new SluiceError('bad-archive', msg`The file is not an archive, or its end is missing.`, { cause });
  }
  return listing;
}

export async function readZip(reading: Reading, writer: FolderWriter): Promise<void> {
  const files = new OpenPart();
  const { parts, scheme } = reading;
  // A zip's own volumes count offsets from the start of each.
  const volumes = scheme === 'zip' && parts.length > 1 ? parts : [];
  const whole = new PartsReader(parts, files);
  const source =
    volumes.length > 0 ? new SplitDataReader(volumes.map((part) => new PartsReader([part], files))) : whole;
  const reader = new ZipReader(source, {
    // Paths are checked where they are written, the same way for every format.
    filenameValidation: 'tolerant',
    // macOS writes UTF-8 without saying so.
    decodeText: (bytes) => (isUtf8(bytes) ? Buffer.from(bytes).toString() : undefined),
  });
  const smallEntries = new SmallEntries(whole, volumes);
  async function* bodyOf(entry: ZipEntry): Body {
    if (entry.directory) return;
    const body = await smallEntries.read(entry, reader.directoryOffset ?? 0);
    if (body) yield body;
    else yield* streamed(entry, reading);
  }
  try {
    const { entries, isEncrypted, needsSevenZip } = await list(reader, reading, writer);
    if (needsSevenZip) return await readWithSevenZip(await requireSevenZip('zip'), reading, writer);
    const withProgress = checkListing(entries, reading, writer);
    if (isEncrypted && !reading.password) throw passwordProblem(undefined);
    for await (const entry of reader.getEntriesGenerator())
      await writer.add(toEntry(entry), withProgress(bodyOf(entry)));
  } finally {
    await files.close();
  }
}
