import { constants } from 'node:fs';
import { lstat, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { ByteRange } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { type Message, msg } from '../../../common/message.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { fileIdOf, statsOf } from '../../files/durable.ts';
import { open } from '../../files/file-system.ts';
import { fingerprint } from '../../files/fingerprint.ts';
import type { Unlock } from '../../files/lock.ts';
import type { Finished, PartialData, Publishing } from '../task.ts';
import { Folder } from './folder.ts';
import { describes, removeOwnFiles } from './ownership.ts';
import { PartFile } from './part-file.ts';
import { partPaths } from './part-paths.ts';
import { readSidecar, writeSidecar } from './sidecar.ts';

export interface EarlierRun {
  name: string;
  key: string;
  /** Also take partial data that another download left under this name. */
  takesOver: boolean;
  publishing?: Publishing;
}

/** Partial data, a file that already has its final name, or nothing. */
export type Recovered = PartFile | Finished | undefined;

async function lockOrFail(folder: Folder, name: string): Promise<Unlock> {
  const unlock = await folder.tryLock(name);
  if (unlock) return unlock;
  throw new SluiceError('in-use', msg`Another Sluice process is already downloading ${name}. Wait for it, or stop it.`);
}

async function recoverLocked(
  folder: Folder,
  earlier: EarlierRun,
  unlock: Unlock,
  note: (text: Message) => void,
): Promise<Recovered> {
  const { name, key, takesOver } = earlier;
  const paths = partPaths(folder.path, name);
  const { state, sidecar } = await readSidecar(paths.sidecar);
  if (state === 'newer') {
    throw new SluiceError(
      'newer-format',
      msg`${name}.part was made by a newer version of Sluice. Update to continue it.`,
    );
  }
  const isOwn = sidecar?.key === key;
  if (sidecar && !isOwn && !takesOver) return undefined;

  const publishing = earlier.publishing ?? (isOwn && sidecar?.isWhole ? { name, fileId: sidecar.fileId } : undefined);
  const final = publishing && (await unlessMissing(stat(join(folder.path, publishing.name), { bigint: true })));
  if (final && fileIdOf(final) === publishing.fileId) {
    await removeOwnFiles(paths);
    return { name: publishing.name, size: Number(final.size) };
  }
  if (!sidecar) return undefined;

  const found = await unlessMissing(lstat(paths.part, { bigint: true }));
  if (!found || !describes(sidecar, found)) {
    note(
      found
        ? msg`${name}.part was replaced by another file, so the download starts over.`
        : msg`${name}.part was deleted, so the download starts over.`,
    );
    await removeOwnFiles(paths);
    return undefined;
  }
  const file = await open(paths.part, constants.O_RDWR | (constants.O_NOFOLLOW ?? 0));
  const stats = statsOf(file);
  const length = Number(stats.size);
  const { ranges: claimed, fileId: _, ...facts } = sidecar;
  const ranges = claimed.flatMap(([start, end]): ByteRange[] =>
    start < length ? [[start, Math.min(end, length)]] : [],
  );
  const wasCut = length < (claimed.at(-1)?.[1] ?? 0);
  if (wasCut) note(msg`${name}.part was cut short, so the missing bytes are fetched again.`);
  if (length > (facts.identity.size ?? length)) await file.truncate(facts.identity.size ?? length);
  const opened = { folder, name, file, fileId: fileIdOf(stats), unlock, hasSidecar: true };
  const part = new PartFile(opened, { ...facts, isWhole: facts.isWhole && isOwn && !wasCut }, ranges);
  // Sizing the file again would fill the lost bytes with zeros that the old sidecar vouches for.
  if (wasCut) await writeSidecar(paths.sidecar, { ...part.facts, fileId: part.fileId, ranges });
  return part;
}

/** Picks up what an earlier run left, after any crash. */
export async function recover(folder: Folder, earlier: EarlierRun, note: (text: Message) => void): Promise<Recovered> {
  const unlock = await lockOrFail(folder, earlier.name);
  let recovered: Recovered;
  try {
    recovered = await recoverLocked(folder, earlier, unlock, note);
    return recovered;
  } finally {
    if (!(recovered instanceof PartFile)) await unlock();
  }
}

/** Removes a stopped download's partial data, unless the name has since gone to another download. */
export async function discardPartial({ dir, name, key: jobKey }: PartialData): Promise<void> {
  const key = fingerprint(jobKey);
  const folder = await Folder.open(dir, false);
  const unlock = await folder.tryLock(name);
  if (!unlock) return;
  try {
    const paths = partPaths(folder.path, name);
    const { state, sidecar } = await readSidecar(paths.sidecar);
    if (state !== 'newer' && (sidecar?.key ?? key) === key) await removeOwnFiles(paths);
  } finally {
    await unlock();
  }
}

/** The bytes that a stopped download's last checkpoint vouches for. */
export async function savedRanges(dir: string, name: string): Promise<ByteRange[]> {
  const reading = await readSidecar(partPaths(dir, name).sidecar).catch(() => undefined);
  return reading?.sidecar?.ranges ?? [];
}
