import { lstat, mkdir, open } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { unlessMissing } from '../files/disk-errors.ts';
import { syncFolder } from '../files/durable.ts';
import { canonicalPath, rename, rm } from '../files/file-system.ts';
import { tryLock } from '../files/lock.ts';
import { safeName } from '../files/names/file-name.ts';
import { Allowance, freeSpace } from './allowance.ts';
import type { Reading } from './archive.ts';
import { explainFileError } from './errors.ts';
import { findParts } from './find-parts.ts';
import { FolderWriter } from './folder-writer.ts';
import { readWithSevenZip, requireSevenZip, sevenZipFor } from './readers/seven-zip.ts';
import { readWithUnar } from './readers/unar.ts';

export interface ExtractOrder extends Pick<Reading, 'password' | 'signal' | 'onProgress'> {
  dir: string;
  /** Of any part. */
  name: string;
  /** The names of the parts that may be deleted afterwards. */
  deletable?: string[];
}

export interface Extracted {
  folder: string;
  files: number;
  size: number;
  leftOut: number;
  isArchiveDeleted: boolean;
}

async function firstBytes(path: string): Promise<string> {
  const file = await open(path);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(512), 0, 512, 0);
    return buffer.toString('latin1', 0, bytesRead);
  } finally {
    await file.close();
  }
}

/** The first bytes decide, since a `.rar` is often a zip. */
async function read(reading: Reading, writer: FolderWriter): Promise<void> {
  const path = reading.parts[0]?.path ?? '';
  const head = await firstBytes(path);
  if (head.startsWith('7z\xbc\xaf\x27\x1c')) return readWithSevenZip(await requireSevenZip('7z'), reading, writer);
  if (head.startsWith('Rar!\x1a\x07')) {
    const sevenZip = await sevenZipFor('rar');
    return sevenZip ? readWithSevenZip(sevenZip, reading, writer) : readWithUnar(reading, writer);
  }
  const { compressionOf, readTar } = await import('./readers/tar.ts');
  const isPlainTar = head.startsWith('ustar', 257);
  const compression = isPlainTar ? undefined : compressionOf(head);
  // The oldest tar format has no mark, and a zip may begin with anything.
  if (isPlainTar || compression || /\.tar(\.\d+)?$/i.test(path)) return readTar(compression, reading, writer);
  return (await import('./readers/zip.ts')).readZip(reading, writer);
}

async function publish(draft: string, dir: string, name: string): Promise<string> {
  for (let copy = 0; ; copy++) {
    // The number goes last: the `.2` of `app-1.2` is no extension.
    const folder = join(dir, copy === 0 ? name : `${name} (${copy})`);
    if (await unlessMissing(lstat(folder))) continue;
    // Were the name taken at this very moment, a rename could still replace nothing but an empty folder.
    await rename(draft, folder);
    await syncFolder(dir);
    return folder;
  }
}

async function extractInto(order: ExtractOrder): Promise<Extracted> {
  const { dir, name, password, signal, onProgress, deletable = [] } = order;
  const { stem, ...archive } = await findParts(dir, name);
  const folderName = safeName(stem) || 'archive';
  // No download's name begins like this. It is the same each time, so the next try clears what a crash left.
  const draftName = `.sluice-tmp-${folderName}`;
  const draft = join(dir, draftName);
  const unlock = await tryLock(join(await canonicalPath(dir), draftName));
  if (!unlock) throw new SluiceError('in-use', msg`${name} is already being extracted.`);
  const removeDraft = (): Promise<void> => rm(draft, { recursive: true, force: true });
  let writer: FolderWriter | undefined;
  try {
    await removeDraft();
    await mkdir(draft);
    writer = new FolderWriter(draft, new Allowance(archive.size, dir, await freeSpace(dir)), signal);
    await read({ ...archive, password, signal, onProgress }, writer);
    await writer.finish();
    const folder = await publish(draft, dir, folderName);
    // What was left out exists only in the archive.
    const spent = writer.leftOut > 0 ? [] : archive.parts.filter(({ path }) => deletable.includes(basename(path)));
    const deletions = await Promise.allSettled(spent.map(({ path }) => rm(path)));
    const isArchiveDeleted = deletions.some(({ status }) => status === 'fulfilled');
    return { folder, files: writer.files, size: writer.bytes, leftOut: writer.leftOut, isArchiveDeleted };
  } catch (error) {
    await writer?.close();
    await removeDraft().catch(() => {});
    throw error;
  } finally {
    await unlock();
  }
}

/** Extracts an archive into a new folder beside it. The folder gets its name only when it is whole. */
export const extractArchive = (order: ExtractOrder): Promise<Extracted> =>
  extractInto(order).catch((error: unknown) => {
    order.signal.throwIfAborted();
    throw explainFileError(error, order.dir);
  });
