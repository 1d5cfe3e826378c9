import { msg } from '../../../common/message.ts';
import type { Body, Entry, Reading } from '../archive.ts';
import { segmentsOf } from '../entry-paths.ts';
import { damaged } from '../errors.ts';
import type { FolderWriter } from '../folder-writer.ts';
import { ByteReader } from './byte-reader.ts';

/** Refuses what a listing shows to be unsafe or too large, before a byte is written. Gives what reports progress. */
export function checkListing(entries: Entry[], reading: Reading, writer: FolderWriter): (body: Body) => Body {
  const total = entries.reduce((sum, { size }) => sum + size, 0);
  writer.allowance.check(total, entries.length);
  for (const { path } of entries) segmentsOf(path);
  return async function* (body) {
    for await (const chunk of body) {
      yield chunk;
      reading.onProgress(Math.min(1, writer.bytes / (total || 1)));
    }
  };
}

/** Writes the entries of a listing from a program's output, which holds their bodies one after another. */
export async function writeListed(
  entries: Entry[],
  output: Body,
  reading: Reading,
  writer: FolderWriter,
): Promise<void> {
  const withProgress = checkListing(entries, reading, writer);
  const bytes = new ByteReader(output);
  try {
    for (const entry of entries) await writer.add(entry, withProgress(bytes.take(entry.size)));
    // Reading to the end also brings the program's verdict on the checksums.
    if ((await bytes.read(1)).length > 0) throw damaged(msg`more data than it lists`);
  } finally {
    await bytes.close();
  }
}
