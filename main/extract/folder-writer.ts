import { constants } from 'node:fs';
import { copyFile, type FileHandle, link, lstat, mkdir, symlink } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { errnoOf } from '../files/disk-errors.ts';
import { syncFolder } from '../files/durable.ts';
import { open } from '../files/file-system.ts';
import { numberedName } from '../files/names/file-name.ts';
import type { Allowance } from './allowance.ts';
import type { Body, Entry } from './archive.ts';
import { hardLinkTarget, segmentsOf, symlinkTarget } from './entry-paths.ts';
import { endsEarly } from './errors.ts';

const MAX_TARGET_BYTES = 4096;
/** Files are synced while the next are written. More at once would take all of Node's file threads from downloads. */
const SYNCS_AT_ONCE = 2;

/**
 * Writes entries into a new, empty folder. Every file of every format goes through here, and no other program writes.
 * Symlinks are made last, so nothing is ever written through one.
 */
export class FolderWriter {
  files = 0;
  bytes = 0;
  /** Devices, pipes, and links that would lead outside or that the drive cannot hold. */
  leftOut = 0;
  readonly allowance: Allowance;
  readonly #root: string;
  readonly #signal: AbortSignal;
  readonly #folders: Set<string>;
  /** The number of the last copy of each path that the archive repeats. */
  readonly #copies = new Map<string, number>();
  readonly #symlinks: { path: string; target: string }[] = [];
  readonly #syncs: Promise<void>[] = [];

  constructor(root: string, allowance: Allowance, signal: AbortSignal) {
    this.#root = root;
    this.#folders = new Set([root]);
    this.allowance = allowance;
    this.#signal = signal;
  }

  /** Reads the body to its end, whatever becomes of the entry. */
  async add(entry: Entry, unchecked: Body): Promise<void> {
    this.#signal.throwIfAborted();
    this.allowance.take(entry.size, 1);
    const body = this.#ofStatedSize(entry, unchecked);
    const segments = segmentsOf(entry.path);
    const name = entry.kind === 'folder' ? undefined : (segments.pop() ?? '_');
    const dir = await this.#makeFolders(segments, name === undefined);
    if (name !== undefined && entry.kind === 'file') return this.#writeFile(dir, name, entry, body);
    const chunks: Uint8Array[] = [];
    for await (const chunk of body) if (entry.size <= MAX_TARGET_BYTES) chunks.push(chunk);
    if (name === undefined) return;
    const given = entry.target ?? Buffer.concat(chunks).toString();
    if (entry.kind === 'hardlink') return this.#hardLink(dir, name, given);
    const target = entry.kind === 'symlink' ? symlinkTarget(given, segments.length) : undefined;
    if (target === undefined) this.leftOut++;
    else this.#symlinks.push({ path: join(dir, name), target });
  }

  /** Makes the symlinks, and sees to it that everything would survive a power cut. */
  async finish(): Promise<void> {
    await Promise.all(this.#syncs);
    for (const { path, target } of this.#symlinks) {
      this.#signal.throwIfAborted();
      // Its name may be taken, and FAT drives and most Windows accounts cannot make one.
      await symlink(target, path).catch(() => this.leftOut++);
    }
    for (const folder of this.#folders) {
      this.#signal.throwIfAborted();
      await syncFolder(folder);
    }
  }

  /** Settles when no file is open. */
  async close(): Promise<void> {
    await Promise.allSettled(this.#syncs);
  }

  /** The allowance was charged the stated size, so not a byte more may pass. */
  async *#ofStatedSize({ path, size }: Entry, body: Body): Body {
    let left = size;
    for await (const chunk of body) {
      this.#signal.throwIfAborted();
      left -= chunk.length;
      if (left < 0) throw new SluiceError('bad-archive', msg`The archive is damaged: ${path} is larger than it says.`);
      this.bytes += chunk.length;
      yield chunk;
    }
    if (left > 0) throw endsEarly();
  }

  async #makeFolders(segments: string[], isCounted: boolean): Promise<string> {
    let path = this.#root;
    for (const [index, name] of segments.entries()) {
      path = join(path, name);
      if (this.#folders.has(path)) continue;
      if (!isCounted || index < segments.length - 1) this.allowance.take(0, 1);
      await mkdir(path).catch(async (error: unknown) => {
        if (errnoOf(error) !== 'EEXIST') throw error;
        // Many drives take `Docs` and `docs` for one folder.
        if ((await lstat(path)).isDirectory()) return;
        throw new SluiceError('bad-archive', msg`The archive holds both a file and a folder named ${name}.`);
      });
      this.#folders.add(path);
    }
    return path;
  }

  /** A name that the archive repeats gets a number, so that neither file is lost. */
  async #underFreeName<Made>(dir: string, name: string, make: (path: string) => Promise<Made>): Promise<Made> {
    const wanted = join(dir, name);
    for (let copy = this.#copies.get(wanted) ?? 0; ; this.#copies.set(wanted, ++copy)) {
      try {
        return await make(copy === 0 ? wanted : join(dir, numberedName(name, copy)));
      } catch (error) {
        if (errnoOf(error) !== 'EEXIST' && errnoOf(error) !== 'EISDIR') throw error;
      }
    }
  }

  async #writeFile(dir: string, name: string, { mode = 0, modified }: Entry, body: Body): Promise<void> {
    // A private file stays private and a program stays runnable. Setuid, setgid and sticky bits are dropped.
    const permissions = mode & 0o777 ? (mode & 0o777) | 0o600 : 0o666;
    const file = await this.#underFreeName(dir, name, (path) => open(path, 'wx', permissions));
    try {
      for await (const chunk of body) await file.writeFile(chunk);
    } catch (error) {
      await file.close();
      throw error;
    }
    this.files++;
    const sync = syncAndClose(file, modified);
    // Its failure is thrown when its turn comes to be awaited.
    sync.catch(() => {});
    if (this.#syncs.push(sync) > SYNCS_AT_ONCE) await this.#syncs.shift();
  }

  async #hardLink(dir: string, name: string, target: string): Promise<void> {
    const segments = hardLinkTarget(target);
    const source = segments && join(this.#root, ...segments);
    const stats = source ? await lstat(source).catch(() => undefined) : undefined;
    if (!source || !stats?.isFile()) {
      this.leftOut++;
      return;
    }
    await this.#underFreeName(dir, name, (path) =>
      link(source, path).catch((error: unknown) => {
        if (errnoOf(error) === 'EEXIST') throw error;
        // FAT and many network drives have no links.
        this.allowance.take(stats.size, 0);
        return copyFile(source, path, constants.COPYFILE_EXCL);
      }),
    );
    this.files++;
  }
}

async function syncAndClose(file: FileHandle, modified: Date | undefined): Promise<void> {
  try {
    // A date that the drive cannot store is no reason to fail.
    if (modified && modified.getTime() > 0) await file.utimes(modified, modified).catch(() => {});
    await file.datasync();
  } finally {
    await file.close();
  }
}
