import type { Stats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Checksum } from '../../files/checksum.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { open } from '../../files/file-system.ts';
import { hashFile } from '../../files/hasher.ts';
import { numberedName } from '../../files/names/file-name.ts';
import type { Finished } from '../task.ts';

/** FAT keeps times to two seconds. */
const TIME_SLACK_MS = 2000;

/** What is known of a wanted file. A checksum or a date must be among it for a file to count as the same. */
export interface WantedFile {
  size?: number | null;
  modified?: number | null;
  checksum?: Checksum;
  head?: Buffer;
}

async function beginsWith(path: string, head: Buffer): Promise<boolean> {
  const file = await open(path);
  const { buffer } = await file.read(Buffer.alloc(head.length), 0, head.length, 0).finally(() => file.close());
  return buffer.equals(head);
}

async function matches(
  path: string,
  stats: Stats,
  { size, modified, checksum, head }: WantedFile,
  signal: AbortSignal,
): Promise<boolean> {
  if (!stats.isFile() || (size ?? stats.size) !== stats.size) return false;
  if (checksum) return (await hashFile(path, checksum.algorithm, signal)) === checksum.hex;
  if (typeof modified !== 'number' || Math.abs(stats.mtimeMs - modified) >= TIME_SLACK_MS) return false;
  return !head || beginsWith(path, head);
}

/** The wanted file, if an earlier download left it as `NAME`, `NAME (1)` and so on. */
export async function findIdenticalFile(
  dir: string,
  wanted: string,
  traits: WantedFile,
  signal: AbortSignal,
): Promise<Finished | undefined> {
  for (let copy = 0; ; copy++) {
    const name = numberedName(wanted, copy);
    const path = join(dir, name);
    const stats = await unlessMissing(stat(path));
    if (!stats) return undefined;
    if (await matches(path, stats, traits, signal)) return { name, size: stats.size, wasThere: true };
  }
}
