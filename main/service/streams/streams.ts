import { randomBytes } from 'node:crypto';
import type { BigIntStats } from 'node:fs';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { type ArrivedBytes, type Engine, readFileAt, savedBytes } from '../../engine/index.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { requireUndeleted } from '../../queue/deleted-archive.ts';
import type { Queue } from '../../queue/queue.ts';
import type { DownloadRecord } from '../../queue/record.ts';

const POLL_MS = 20;
/** No call waits longer, so that none has to be cancelled across threads. The caller asks again. */
const LONGEST_WAIT_MS = 400;
const MOST_PLAYERS = 64;

export interface StreamFile {
  name: string;
  /** Null while it is unknown. */
  size: number | null;
  version: string;
}

export interface StreamRead {
  id: string;
  /** Tells one reader's reads from another's. */
  reader: string;
  version: string;
  offset: number;
  length: number;
}

/** Reads downloads while they arrive. */
export interface Streams {
  /** Null while too little is known. A `player` that has seen one version of the file is refused any other. */
  describe(input: { id: string; reader: string; player?: string }): Promise<StreamFile | null>;
  read(input: StreamRead): Promise<Uint8Array | 'waiting' | 'paused' | 'end'>;
  leave(input: Pick<StreamRead, 'id' | 'reader'>): Promise<void>;
}

export const notArrived = (): SluiceError =>
  new SluiceError('wrong-state', msg`That part of the file has not arrived, and the download is stopped. Resume it.`);

const changed = (): SluiceError =>
  new SluiceError('file-changed', msg`The download has started over since it was opened. Open it again.`);

const stateOf = ({ dev, ino, size, mtimeNs }: BigIntStats): string => [dev, ino, size, mtimeNs].join();

export function openStreams(queue: Queue, { clock }: Engine): Streams {
  /** Versions are counted afresh at each start. */
  const startId = randomBytes(6).toString('hex');
  const finishedStates = new WeakMap<DownloadRecord, string>();
  const players = new Map<string, string>();
  const versionOf = (record: DownloadRecord): string => `${startId}-${queue.readers.of(record).version}`;

  function readable(id: string): DownloadRecord {
    const record = queue.get(id);
    if (record.isGroup) throw new SluiceError('wrong-state', msg`A folder cannot be read as one file.`);
    if (record.status === 'cancelled') throw new SluiceError('wrong-state', msg`The download was cancelled.`);
    if (record.problem?.code === 'checksum-mismatch') throw new SluiceError('wrong-state', record.problem);
    requireUndeleted(record);
    return record;
  }

  async function finishedBytes(record: DownloadRecord): Promise<ArrivedBytes> {
    const path = join(record.dir, record.name);
    const stats = await unlessMissing(stat(path, { bigint: true }));
    if (!stats?.isFile()) throw new SluiceError('not-found', msg`The file is not there.`);
    const state = stateOf(stats);
    if ((finishedStates.get(record) ?? state) !== state) queue.readers.of(record).bytesDropped();
    finishedStates.set(record, state);
    return {
      size: Number(stats.size),
      read: (offset, length) => readFileAt(path, offset, length, (opened) => stateOf(opened) === state),
    };
  }

  async function arrived(record: DownloadRecord): Promise<ArrivedBytes | undefined> {
    if (record.status === 'completed') return finishedBytes(record);
    const run = queue.runOf(record);
    if (run) return run.arrived();
    return record.hasPart ? savedBytes({ dir: record.dir, name: record.name, key: record.id }) : undefined;
  }

  /** Tries until there is a result. A queued download is started for it, and a stopped one is left alone. */
  async function poll<Result>(
    id: string,
    attempt: (record: DownloadRecord) => Promise<Result | undefined>,
  ): Promise<Result | 'waiting' | 'paused'> {
    for (const until = clock.now() + LONGEST_WAIT_MS; clock.now() < until; await clock.sleep(POLL_MS)) {
      const record = readable(id);
      const result = await attempt(record);
      if (result !== undefined) return result;
      if (queue.runOf(record)) continue;
      if (record.status === 'failed') throw notArrived();
      if (record.status === 'paused') return 'paused';
      if (record.status === 'queued') queue.startNow([record]);
    }
    return 'waiting';
  }

  function pin(player: string, version: string): void {
    if ((players.get(player) ?? version) !== version) throw changed();
    players.delete(player);
    players.set(player, version);
    if (players.size > MOST_PLAYERS) players.delete(players.keys().next().value as string);
  }

  return {
    async describe({ id, reader, player }) {
      const file = await poll(id, async (record) => {
        const version = versionOf(record);
        const bytes = await arrived(record);
        // A video is joined in a readable form only once it has a reader.
        if (!bytes && record.video) queue.readers.of(record).moveTo(reader, 0);
        return bytes && version === versionOf(record) ? { name: record.name, size: bytes.size, version } : undefined;
      });
      if (file === 'paused') throw notArrived();
      if (file === 'waiting') return null;
      if (player !== undefined) pin(`${id} ${player}`, file.version);
      return file;
    },

    read: ({ id, reader: key, version, offset, length }) =>
      poll(id, async (record) => {
        if (version !== versionOf(record)) throw changed();
        const reader = queue.readers.of(record).moveTo(key, offset);
        const bytes = await arrived(record);
        const isPastEnd = offset >= (bytes?.size ?? Number.POSITIVE_INFINITY);
        const chunk = isPastEnd ? undefined : await bytes?.read(offset, length);
        // The bytes may have been dropped while they were being read.
        if (version !== versionOf(record)) throw changed();
        reader.isWaiting = !chunk?.length;
        if (isPastEnd) return 'end' as const;
        return chunk?.length ? chunk : undefined;
      }),

    async leave({ id, reader }) {
      if (queue.has(id)) queue.readers.of(queue.get(id)).leave(reader);
    },
  };
}
