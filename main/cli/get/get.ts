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
import type { GetFlags } from './flags.ts';
import { Narrator } from './narrator.ts';
import { reporterFor } from './reporters.ts';
import { requestFrom } from './request.ts';

/** With no profile to hold an ID, the same link and name find the same partial data in a later run. */
const keyOf = ({ url, chosenName = '' }: DownloadRecord): string => `${url.split('#', 1)[0]} ${chosenName}`;

/** A link given twice is one file. */
function distinct(records: DownloadRecord[]): DownloadRecord[] {
  const seen = new Set<string>();
  return records.filter((record) => seen.size < seen.add(`${keyOf(record)} ${record.dir}`).size);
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

  const engine = new Engine({ network, giveUpMs: flags.giveUp === 0 ? undefined : flags.giveUp * 1000 });
  engine.speedLimit.rate = flags.limit ?? 0;
  const narrator = new Narrator(reporterFor(flags), () => queue);
  const plan = planner(vault, new Providers(storedContext(network, flags.export)));
  let onIdle = (): void => {};
  const queue: Queue = new Queue(engine, {
    async plan(record, errand) {
      const planned = await plan(record, errand);
      return 'kind' in planned
        ? planned
        : { ...planned, key: keyOf(record), takesOver: flags.out !== undefined && !record.groupId };
    },
    saved: (record) => narrator.changed(record),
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
  return paused > 0 ? EXIT.interrupted : failed > 0 ? EXIT.failed : bestCode;
}
