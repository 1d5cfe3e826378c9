import { type FileHandle, stat } from 'node:fs/promises';
import type { ByteRange } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { RangeSet } from '../../../common/range-set.ts';
import type { Digest } from '../../files/checksum.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { statsOf } from '../../files/durable.ts';
import { retryWhileBlocked, rm } from '../../files/file-system.ts';
import { Hasher } from '../../files/hasher.ts';
import type { Unlock } from '../../files/lock.ts';
import type { Folder } from './folder.ts';
import { removeSideFiles } from './ownership.ts';
import { type PartPaths, partPaths } from './part-paths.ts';
import { moveWithoutReplacing } from './publish.ts';
import { type PartFacts, writeSidecar } from './sidecar.ts';
import { Writer } from './writer.ts';

/** Up to this size a file is neither measured against the free space nor sized in advance. */
const SMALL_FILE = MiB;
const STAT_BLOCK_BYTES = 512;

export interface OpenPart {
  folder: Folder;
  name: string;
  file: FileHandle;
  fileId: string;
  unlock: Unlock;
  /** Whether files may already lie beside it. */
  hasSidecar: boolean;
  /** It is still at `paths.draft`. */
  isDraft?: boolean;
}

/** `NAME.part` and its sidecar, locked for one download. */
export class PartFile {
  readonly folder: Folder;
  readonly name: string;
  readonly paths: PartPaths;
  readonly fileId: string;
  facts: PartFacts;
  hasCheckpoint: boolean;
  onBytesDropped: (() => void) | undefined;
  readonly #file: FileHandle;
  readonly #unlock: Unlock;
  #hasSidecar: boolean;
  #path: string;
  #writer: Writer;
  #hasher: Hasher | undefined;
  /** After a failed sync the system may have dropped the bytes, and a second sync would not tell. */
  #syncError: unknown;
  #reserved = 0;
  #isClosed = false;
  /** As it was when the file was closed. */
  #inode: bigint | undefined;

  constructor(
    { folder, name, file, fileId, unlock, hasSidecar, isDraft }: OpenPart,
    facts: PartFacts,
    ranges: ByteRange[],
  ) {
    this.folder = folder;
    this.name = name;
    this.paths = partPaths(folder.path, name);
    this.#path = isDraft ? this.paths.draft : this.paths.part;
    this.fileId = fileId;
    this.facts = facts;
    this.#file = file;
    this.#unlock = unlock;
    this.#hasSidecar = this.hasCheckpoint = hasSidecar;
    this.#writer = this.#newWriter(ranges);
  }

  get writer(): Writer {
    return this.#writer;
  }

  /** Where the bytes are now. */
  get path(): string {
    return this.#path;
  }

  get isClosed(): boolean {
    return this.#isClosed;
  }

  get hasSidecar(): boolean {
    return this.#hasSidecar;
  }

  /** Drops every byte, to hold the file that `facts` describe. */
  async restart(facts: PartFacts): Promise<void> {
    await this.#writer.flush();
    await this.#hasher?.stop();
    this.#hasher = undefined;
    this.#writer = this.#newWriter([]);
    this.onBytesDropped?.();
    this.facts = facts;
    this.#reserved = 0;
    // The sidecar must let go of the old bytes before new ones can take their place.
    await this.checkpoint();
    await this.#file.truncate(0);
  }

  /** Keeps only the bytes that the user's own link sent with proof of their version. */
  async dropUnproven(): Promise<void> {
    await this.#writer.flush();
    await this.#hasher?.stop();
    this.#hasher = undefined;
    const unproven = new RangeSet(this.facts.unproven);
    this.#writer = this.#newWriter(this.#writer.written.list().flatMap((range) => unproven.missing(...range)));
    this.onBytesDropped?.();
    this.facts = { ...this.facts, unproven: undefined, isWhole: false };
    await this.checkpoint();
  }

  /** Checks that the rest fits. The file then gets its full length, so that a later truncation shows. */
  async reserve(): Promise<void> {
    const { size } = this.facts.identity;
    if (size === null || size <= SMALL_FILE) return;
    // Bytes that were written after the last checkpoint are fetched again, but into blocks that the file already has.
    const allocated = this.#hasSidecar ? (await this.#file.stat()).blocks * STAT_BLOCK_BYTES : 0;
    await this.folder.requireSpace(size - Math.max(allocated, this.#writer.written.total));
    // Claims no bytes, so it needs no sync. It tells a run after an early crash whose the part file is.
    if (!this.#hasSidecar) await this.#record(this.fileId, [], false);
    await this.#file.truncate(size);
    this.#reserved = size;
  }

  async hashWith(algorithms: Digest['algorithm'][], signal: AbortSignal): Promise<Hasher> {
    await this.#hasher?.stop();
    this.#hasher = await Hasher.of(this.#file, algorithms, signal);
    this.#hasher.follow(this.#writer.written.prefix);
    return this.#hasher;
  }

  async read(offset: number, length: number): Promise<Buffer> {
    const { buffer, bytesRead } = await this.#file.read(Buffer.allocUnsafe(length), 0, length, offset);
    return buffer.subarray(0, bytesRead);
  }

  /** Flushes, syncs, and only then records the bytes in the sidecar. */
  async checkpoint(): Promise<void> {
    await this.#writer.flush();
    const ranges = this.#writer.written.list();
    if (this.#syncError) throw this.#syncError;
    if (!this.#isClosed) await Promise.all([this.#sync(), this.#requireIntact(ranges)]);
    await this.#record(this.fileId, ranges, true);
  }

  /** Syncs and closes the whole file. `fileId` is of the file that is about to get the final name. */
  async seal(fileId: string): Promise<void> {
    const { modified } = this.facts.identity;
    const ranges = this.#writer.written.list();
    // Some network drives refuse to set times, which is no reason to withhold the file.
    if (modified !== null) await this.#file.utimes(new Date(), new Date(modified)).catch(() => {});
    if (this.#syncError) throw this.#syncError;
    await Promise.all([this.#sync(), this.#requireIntact(ranges)]);
    await this.#closeFile();
    // So that a run after a crash knows the named file for its own. A full disk must not hold the file back.
    if (this.#hasSidecar) await this.#record(fileId, ranges, this.hasCheckpoint).catch(() => {});
  }

  async remove(): Promise<void> {
    await this.#closeFile();
    // Another program may have put its own file under the name.
    const named = await unlessMissing(stat(this.#path, { bigint: true }));
    if (named?.ino === this.#inode) await rm(this.#path, { force: true });
    await removeSideFiles(this.paths);
  }

  async close(): Promise<void> {
    await this.#closeFile().catch(() => {});
    await this.#unlock();
  }

  async #record(fileId: string, ranges: ByteRange[], sync: boolean): Promise<void> {
    this.#hasSidecar = true;
    this.hasCheckpoint ||= sync;
    await writeSidecar(this.paths.sidecar, { ...this.facts, fileId, ranges }, sync);
    if (this.#path === this.paths.part) return;
    if (!(await retryWhileBlocked(() => moveWithoutReplacing(this.#path, this.paths.part)))) {
      throw new SluiceError(
        'in-use',
        msg`Another program has just created ${this.name}.part. Try again for another name.`,
      );
    }
    this.#path = this.paths.part;
  }

  async #closeFile(): Promise<void> {
    if (this.#isClosed) return;
    await this.#writer.flush();
    await this.#hasher?.stop();
    this.#isClosed = true;
    this.#inode = statsOf(this.#file).ino;
    await this.#file.close();
  }

  async #sync(): Promise<void> {
    await this.#file.datasync().catch((error: unknown) => {
      this.#syncError = error;
      throw error;
    });
  }

  /** Writes to an open file go on succeeding after it is deleted, replaced or cut. */
  async #requireIntact(ranges: ByteRange[]): Promise<void> {
    const named = await this.folder.stat(this.#path);
    const own = statsOf(this.#file);
    if (named?.ino !== own.ino) {
      await stat(this.folder.path);
      throw new SluiceError(
        'disk-error',
        msg`${this.name}.part was deleted or moved. Put it back, or resume to start over.`,
      );
    }
    if (own.size >= Math.max(this.#reserved, ranges.at(-1)?.[1] ?? 0)) return;
    // Writes since the cut may have hidden where it was, so no byte can be trusted.
    this.#syncError = new SluiceError(
      'disk-error',
      msg`${this.name}.part was cut short by another program. Resume to start over.`,
    );
    await this.remove();
    throw this.#syncError;
  }

  #newWriter(ranges: ByteRange[]): Writer {
    const writer: Writer = new Writer(this.#file, ranges, () => this.#hasher?.follow(writer.written.prefix));
    return writer;
  }
}
