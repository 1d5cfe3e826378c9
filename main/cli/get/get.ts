import { setFlagsFromString } from 'node:v8';
import { Engine } from '../../engine/engine.ts';
import { Network } from '../../engine/http/network.ts';
import { Providers } from '../../providers/registry.ts';
import { toRecords } from '../../queue/intake.ts';
import { planner } from '../../queue/planner.ts';
import { Queue } from '../../queue/queue.ts';
import { accessOf, type DownloadRecord } from '../../queue/record.ts';
import { Vault } from '../../storage/vault.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import { interruption } from '../interruption.ts';
import { storedContext } from '../stored-context.ts';
import { BatchJournal } from './batch-journal.ts';
import type { GetFlags } from './flags.ts';
import { Narrator } from './narrator.ts';
import { reporterFor } from './reporters.ts';
import { requestFrom } from './request.ts';

/** With no profile to hold an ID, the same link and name find the same partial data in a later run. */
const keyOf = ({ url, chosenName = '' }: DownloadRecord): string => `${url.split('#', 1)[0]} ${chosenName}`;

const placeOf = (record: DownloadRecord): string => `${keyOf(record)} ${record.dir}`;

/** A link given twice is one file. */
function distinct(records: DownloadRecord[]): DownloadRecord[] {
  const seen = new Set<string>();
  return records.filter((record) => seen.size < seen.add(placeOf(record)).size);
}

export async function get(urls: string[], flags: GetFlags): Promise<ExitCode> {
  const vault = new Vault();
  const { request, bestCode } = await requestFrom(urls, flags);
  const records = distinct(await toRecords(request, { downloadDir: process.cwd() }, vault));
  const network = new Network({ proxy: flags.proxy, caFile: flags.ca });
  if (flags.dryRun) {
    const accesses = await Promise.all(records.map((record) => accessOf(record, vault)));
    process.stdout.write(accesses.map(({ url }) => `${url}\n`).join(''));
    return bestCode;
  }

  // A young generation that stays small is swept often, which frees sockets' buffers before they pile up.
  setFlagsFromString('--semi-space-growth-factor=1');
  const engine = new Engine({ network, giveUpMs: flags.giveUp === 0 ? undefined : flags.giveUp * 1000 });
  engine.speedLimit.rate = flags.limit ?? 0;
  const narrator = new Narrator(reporterFor(flags), () => queue);
  const plan = planner(vault, new Providers(storedContext(network, flags.export)));
  const journal = records.length > 1 ? new BatchJournal(flags.dir) : undefined;
  let onIdle = (): void => {};
  const queue: Queue = new Queue(engine, {
    async plan(record, errand) {
      const planned = await plan(record, errand);
      if ('kind' in planned) return planned;
      const job = { ...planned, key: keyOf(record), takesOver: flags.out !== undefined && !record.groupId };
      const name = journal?.nameOf(placeOf(record));
      return name === undefined ? job : { ...job, name, reusesTwin: true };
    },
    saved(record) {
      if (record.publishing) journal?.record(placeOf(record), record.publishing.name);
      narrator.changed(record);
    },
    touched(record) {
      narrator.changed(record);
      if (queue.isIdle) onIdle();
    },
    noted: (record, text) => narrator.noted(record, text),
  });
  const idle = new Promise<void>((resolve) => {
    onIdle = resolve;
  });
  const interrupted = interruption();
  queue.setLimits(flags);
  queue.add(records);

  await Promise.race([idle, interrupted]);
  await queue.close();
  const { failed, paused } = narrator.finish();
  if (failed + paused === 0) journal?.clear();
  return paused > 0 ? EXIT.interrupted : failed > 0 ? EXIT.failed : bestCode;
}
