import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { fingerprint } from '../files/fingerprint.ts';
import { isInside } from '../files/inside.ts';
import type { ProviderCall } from '../providers/provider.ts';
import { type Found, walk } from '../providers/walk.ts';
import type { FolderPlan } from './folder-plan.ts';
import { unstarted } from './intake.ts';
import type { DownloadRecord, Listed } from './record.ts';

/** A folder's files line up in its place, ahead of whatever was added after it. */
const ORDER_STEP = 1e-6;

const placeOf = ({ url, dir, chosenName }: DownloadRecord): string => JSON.stringify([url, dir, chosenName]);

/** The same link, saved to the same place, finds the same journal in a later run. */
function listedIn({ link, bounds }: FolderPlan, { url, dir, name, listed }: DownloadRecord): Listed {
  // A provider's own link to a folder may name one version of it.
  const origin = bounds ? link : url.replace(/\/$/, '');
  return { journal: listed?.journal ?? fingerprint(`${origin} ${join(dir, name)}`), bounds };
}

function recordFor(listed: DownloadRecord, { entry, folders, name, path }: Found, shared?: Listed): DownloadRecord {
  const record: DownloadRecord = {
    url: entry.link,
    dir: join(listed.dir, listed.name, ...folders),
    allowedFolders: listed.allowedFolders,
    name,
    chosenName: name,
    groupId: listed.groupId ?? listed.id,
    connections: listed.connections,
    speedLimit: listed.speedLimit,
    extract: listed.extract,
    status: 'queued',
    ...unstarted(),
  };
  if (entry.kind !== 'file') {
    const forRetry = shared && { recursive: listed.recursive, listed: { ...shared, path } };
    return { ...record, ...forRetry, status: 'failed', problem: entry.problem, finishedAt: Date.now() };
  }
  // No provider can be asked about a web folder's file again, so its checksum must outlast a failure.
  const facts = shared?.bounds ? { checksum: entry.checksum } : { remote: entry };
  return { ...record, ...facts, size: entry.size ?? null, listed: shared && { ...shared, version: entry.version } };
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
  const { recursive } = listed;
  const wants = recursive && (await import('../providers/folder-filter.ts')).folderFilter(recursive);
  const shared = recursive && listedIn(folder, listed);
  let batch: DownloadRecord[] = [];
  let count = known.size;
  const addBatch = (): void => {
    const records = batch;
    batch = [];
    if (!call.signal.aborted) group.add(records);
  };
  try {
    for await (const found of walk(folder, call, { wants, from: listed.listed?.path, findsChecksums: true })) {
      call.signal.throwIfAborted();
      const { url, access } = await folder.accessTo(found.entry.link);
      const record = { ...recordFor(listed, found, shared), url, access, order: listed.order + ++count * ORDER_STEP };
      // Batched by turn of the event loop, so that each page of a listing joins the queue at once.
      if (!known.has(placeOf(record)) && batch.push(record) === 1) void nextTurn().then(addBatch);
    }
  } finally {
    addBatch();
  }
  call.signal.throwIfAborted();
}
