import { setTimeout as sleep } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { DEFAULT_PARALLEL, MAX_PARALLEL } from '../../../common/limits.ts';
import { Engine } from '../../engine/index.ts';
import type { Network } from '../../net/network.ts';
import { Providers } from '../../providers/registry.ts';
import { planner } from '../../queue/planner.ts';
import { Queue } from '../../queue/queue.ts';
import type { DownloadRecord } from '../../queue/record.ts';
import { SavedFiles } from '../../queue/saved-files.ts';
import { profileDir } from '../../storage/profile-dir.ts';
import type { Vault } from '../../storage/vault.ts';
import { interruption } from '../interruption.ts';
import { storedContext } from '../stored-context.ts';
import { BatchJournal } from './batch-journal.ts';
import type { ExtractionSummary, Reporter, Summary } from './events.ts';
import type { GetFlags } from './flags.ts';
import { QueueEvents } from './queue-events.ts';
import { keyOf, placeOf } from './record-keys.ts';
import { reporterFor } from './reporters.ts';

const POLL_MS = 20;

/** An interruption is how the user ends a live recording, so those are saved before the rest is paused. */
async function saveRecordings(queue: Queue): Promise<void> {
  const recordings = queue.runs().filter((run) => run.progress()?.video?.isLive);
  if (recordings.length === 0) return;
  for (const run of recordings) run.endRecording();
  while (recordings.some(({ record }) => queue.runOf(record))) await sleep(POLL_MS);
}

/** Runs the queue until it is idle or the user interrupts it. */
export async function downloadAll(
  records: DownloadRecord[],
  flags: GetFlags,
  { network, vault }: { network: Network; vault: Vault },
): Promise<Summary> {
  // A young generation that stays small is swept often, which frees sockets' buffers before they pile up.
  // Many files at once would outlive it, and be copied at each sweep.
  if (records.length < MAX_PARALLEL && !flags.recursive) setFlagsFromString('--semi-space-growth-factor=1');
  const engine = new Engine({
    network,
    giveUpMs: flags.giveUp === 0 ? Number.POSITIVE_INFINITY : flags.giveUp * 1000,
    giveUpAdvice: 'To wait longer, raise --give-up.',
  });
  if (flags.limit === 'auto') engine.autoLimit.isOn = true;
  else engine.speedLimit.rate = flags.limit ?? 0;
  const events = new QueueEvents(reporterFor(flags), () => queue);
  const plan = planner(
    vault,
    new Providers(storedContext(network, flags.export)),
    network,
    new SavedFiles(profileDir()),
  );
  const journal = records.length > 1 ? new BatchJournal(flags.dir) : undefined;
  let onIdle = (): void => {};
  const queue: Queue = new Queue(engine, {
    async plan(record, call) {
      const planned = await plan(record, call);
      if ('kind' in planned) return planned;
      const job = { ...planned, key: keyOf(record), takesOver: flags.out !== undefined && !record.groupId };
      const name = journal?.nameOf(placeOf(record));
      return name === undefined ? job : { ...job, name, reusesIdenticalFile: true };
    },
    saved(record) {
      if (record.publishing) journal?.record(placeOf(record), record.publishing.name);
      events.changed(record);
    },
    touched(record) {
      events.changed(record);
      if (queue.isIdle) onIdle();
    },
    unchanged: (record) => events.unchanged(record),
    noted: (record, { message }) => events.noted(record, message),
  });
  const idle = new Promise<void>((resolve) => {
    onIdle = resolve;
  });
  const stop = new AbortController();
  const interrupted = interruption().then(() => stop.abort());
  const { parallel, connections } = flags;
  queue.setLimits({ parallel: parallel ?? DEFAULT_PARALLEL, connections, isAutomatic: parallel === undefined });
  queue.add(records);

  await Promise.race([idle, interrupted]);
  await saveRecordings(queue);
  await queue.close();
  const extract = async (reporter: Reporter): Promise<ExtractionSummary> =>
    (await import('./extract-all.ts')).extractAll(queue.records(), reporter, stop.signal);
  const summary = await events.finish(flags.extract ? extract : undefined);
  if (summary.failed + summary.paused + (summary.notExtracted ?? 0) === 0 && !summary.isInterrupted) journal?.clear();
  return summary;
}
