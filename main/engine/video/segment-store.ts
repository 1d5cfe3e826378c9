import { constants } from 'node:fs';
import { type FileHandle, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { SluiceError } from '../../../common/errors.ts';
import { KiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { statsOf } from '../../files/durable.ts';
import { open } from '../../files/file-system.ts';
import type { TrackKind } from './playlists/choose.ts';
import type { Placement } from './playlists/playlist.ts';

const VERSION = 1;
/** Four 32-bit numbers: the lengths of a record's JSON and data, and the CRC of each. */
const PREFIX_BYTES = 16;
const MAX_JSON_BYTES = 64 * KiB;
const SYNC_MS = 750;

/** The first record. It holds no link and no key. */
export interface StoreHeader {
  /** Fingerprint of the download that owns it. */
  key: string;
  /** Fingerprint of the chosen tracks and their segments. */
  stream: string;
  isLive: boolean;
  tracks: { kind: TrackKind; label: string }[];
}

export interface Span {
  offset: number;
  length: number;
  crc: number;
}

export interface Entry {
  /** A later record with the same ID replaces an earlier one. */
  id: string;
  /** Of a media segment. One without data is a part of a live stream that was lost. */
  segment?: Placement & { track: number; init?: string };
}

export type StoredEntry = Entry & { span: Span };

async function readAt(file: FileHandle, offset: number, length: number): Promise<Buffer> {
  const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(length), 0, length, offset);
  return buffer.subarray(0, bytesRead);
}

async function readRecord<Json>(file: FileHandle, at: number): Promise<{ json: Json; span: Span } | undefined> {
  const prefix = await readAt(file, at, PREFIX_BYTES);
  const jsonLength = prefix.length === PREFIX_BYTES ? prefix.readUInt32BE(0) : 0;
  if (jsonLength === 0 || jsonLength > MAX_JSON_BYTES) return undefined;
  const json = await readAt(file, at + PREFIX_BYTES, jsonLength);
  if (crc32(json) !== prefix.readUInt32BE(8)) return undefined;
  const span = { offset: at + PREFIX_BYTES + jsonLength, length: prefix.readUInt32BE(4), crc: prefix.readUInt32BE(12) };
  return { json: JSON.parse(json.toString()), span };
}

const openExisting = (path: string, mode: number): Promise<FileHandle> =>
  open(path, mode | (constants.O_NOFOLLOW ?? 0));

/** Undefined unless the file is a store. */
export async function readStoreHeader(path: string): Promise<(StoreHeader & { version: number }) | undefined> {
  const file = await unlessMissing(openExisting(path, constants.O_RDONLY));
  return file && (await readRecord<StoreHeader & { version: number }>(file, 0).finally(() => file.close()))?.json;
}

/**
 * The segments that have arrived, decrypted, in a file that only grows. Each record describes and checks itself, so
 * a crash can cost only the record that was being written.
 */
export class SegmentStore {
  readonly path: string;
  readonly header: StoreHeader;
  readonly entries = new Map<string, StoredEntry>();
  readonly #file: FileHandle;
  #end = 0;
  #lastWrite: Promise<unknown> = Promise.resolve();
  #syncTimer: NodeJS.Timeout | undefined;

  private constructor(path: string, file: FileHandle, header: StoreHeader) {
    this.path = path;
    this.#file = file;
    this.header = header;
  }

  static async create(path: string, header: StoreHeader): Promise<SegmentStore> {
    const store = new SegmentStore(path, await open(path, 'wx+'), header);
    await store.#append({ version: VERSION, ...header }, Buffer.alloc(0)).catch(async (error: unknown) => {
      await store.close();
      throw error;
    });
    return store;
  }

  static async open(path: string, header: StoreHeader & { version: number }): Promise<SegmentStore> {
    if (header.version > VERSION)
      throw new SluiceError(
        'newer-format',
        msg`${basename(path)} was made by a newer version of Sluice. Update to continue it.`,
      );
    const file = await openExisting(path, constants.O_RDWR);
    const store = new SegmentStore(path, file, header);
    try {
      const size = Number(statsOf(file).size);
      for (;;) {
        const record = await readRecord<Entry>(file, store.#end);
        if (!record || record.span.offset + record.span.length > size) break;
        if (store.#end > 0) store.entries.set(record.json.id, { ...record.json, span: record.span });
        store.#end = record.span.offset + record.span.length;
      }
      await file.truncate(store.#end);
      return store;
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  async put(entry: Entry, data: Buffer = Buffer.alloc(0)): Promise<StoredEntry> {
    const stored = { ...entry, span: await this.#append(entry, data) };
    this.entries.set(entry.id, stored);
    return stored;
  }

  /** Undefined if the bytes have been damaged. */
  async read({ offset, length, crc }: Span): Promise<Buffer | undefined> {
    const data = await readAt(this.#file, offset, length);
    return crc32(data) === crc ? data : undefined;
  }

  async close(): Promise<void> {
    await this.#lastWrite;
    clearTimeout(this.#syncTimer);
    // A store that has been deleted needs no sync, and a failed one shows as a bad CRC later.
    if (this.#syncTimer && (await stat(this.path).catch(() => {}))) await this.#file.datasync().catch(() => {});
    this.#syncTimer = undefined;
    await this.#file.close();
  }

  #append(record: object, data: Buffer): Promise<Span> {
    const json = Buffer.from(JSON.stringify(record));
    const crc = crc32(data);
    const prefix = Buffer.alloc(PREFIX_BYTES);
    for (const [index, value] of [json.length, data.length, crc32(json), crc].entries())
      prefix.writeUInt32BE(value, index * 4);
    const write = this.#lastWrite.then(async () => {
      let at = this.#end;
      for (let rest of [Buffer.concat([prefix, json]), data]) {
        while (rest.length > 0) {
          const { bytesWritten } = await this.#file.write(rest, 0, rest.length, at);
          at += bytesWritten;
          rest = rest.subarray(bytesWritten);
        }
      }
      this.#end = at;
      this.#syncTimer ??= setTimeout(() => {
        this.#syncTimer = undefined;
        this.#file.datasync().catch(() => {});
      }, SYNC_MS);
      return { offset: at - data.length, length: data.length, crc };
    });
    this.#lastWrite = write.catch(() => {});
    return write;
  }
}
