import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { isInside } from '../files/inside.ts';
import type { ProviderCall } from '../providers/provider.ts';
import { type Found, walk } from '../providers/walk.ts';
import { unstarted } from './intake.ts';
import type { FolderPlan } from './planner.ts';
import type { DownloadRecord } from './record.ts';

/** A folder's files line up in its place, ahead of whatever was added after it. */
const ORDER_STEP = 1e-6;

const placeOf = ({ url, dir, chosenName }: DownloadRecord): string => JSON.stringify([url, dir, chosenName]);

function recordFor(listed: DownloadRecord, { entry, folders, name }: Found): DownloadRecord {
  const record: DownloadRecord = {
    url: entry.link,
    dir: join(listed.dir, listed.name, ...folders),
    allowedFolders: listed.allowedFolders,
    name,
    chosenName: name,
    groupId: listed.groupId ?? listed.id,
    connections: listed.connections,
    speedLimit: listed.speedLimit,
    status: 'queued',
    ...unstarted(),
  };
  if (entry.kind === 'file') return { ...record, remote: entry, size: entry.size ?? null };
  return { ...record, status: 'failed', problem: entry.problem, finishedAt: Date.now() };
}

/** Whoever shares a folder names its subfolders, and must not reach elsewhere by naming one after a symbolic link. */
export async function requireInGroupFolder({ dir }: DownloadRecord, group: DownloadRecord): Promise<void> {
  if (await isInside(dir, [group.dir])) return;
  throw new SluiceError(
    'forbidden',
    msg`A symbolic link leads ${dir} out of ${group.dir}. Remove it, or choose another folder.`,
  );
}

/** Queues a folder's files while its listing arrives. After a pause or a restart it passes over those it has. */
export async function listFolder(
  folder: FolderPlan,
  listed: DownloadRecord,
  group: { members: DownloadRecord[]; add(records: DownloadRecord[]): void },
  call: ProviderCall,
): Promise<void> {
  const known = new Set(group.members.map(placeOf));
  let batch: DownloadRecord[] = [];
  let count = known.size;
  const hand = (): void => {
    const records = batch;
    batch = [];
    if (!call.signal.aborted) group.add(records);
  };
  try {
    for await (const found of walk(folder, call)) {
      call.signal.throwIfAborted();
      const { url, access } = await folder.accessTo(found.entry.link);
      const record = { ...recordFor(listed, found), url, access, order: listed.order + ++count * ORDER_STEP };
      // A page is read within one turn of the event loop, and so joins the queue in one piece.
      if (!known.has(placeOf(record)) && batch.push(record) === 1) void nextTurn().then(hand);
    }
  } finally {
    hand();
  }
  call.signal.throwIfAborted();
}
