import { setImmediate as nextTurn } from 'node:timers/promises';
import { isChecksumLink } from '../../../common/checksum-link.ts';
import { distinct } from '../../../common/distinct.ts';
import { DEFAULT_PARALLEL } from '../../../common/limits.ts';
import { parseLink } from '../../links/url.ts';
import { Network } from '../../net/network.ts';
import { hasProvider } from '../../providers/registry.ts';
import { type AddRequest, resolveChecksums, toRecords } from '../../queue/intake.ts';
import { accessOf } from '../../queue/record.ts';
import { Vault } from '../../storage/vault.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import { credentialsFrom } from './credentials.ts';
import type { GetFlags } from './flags.ts';
import { placeOf } from './record-keys.ts';
import { requestFrom } from './request.ts';

/** The first downloads' handshakes take about as long as checking the list and loading the engine, so they go first. */
async function connectEarly(network: Network, { links }: AddRequest, flags: GetFlags): Promise<void> {
  const { parallel = DEFAULT_PARALLEL, connections } = flags;
  const ordinary = Math.min(parallel, connections);
  // The link after those is the first that may run as an extra small file.
  const hasExtras = flags.parallel === undefined && connections > parallel;
  for (const [index, link] of links.slice(0, ordinary + Number(hasExtras)).entries()) {
    const url = usableUrl(typeof link === 'string' ? link : link.url);
    if (!url) return;
    // A provider decides which host is asked.
    if (!hasProvider(url)) await network.connectEarly(url, { mayMultiplex: index === ordinary });
  }
}

function usableUrl(text: string): URL | undefined {
  try {
    return new URL(parseLink(text));
  } catch {
    return undefined;
  }
}

export async function get(urls: string[], flags: GetFlags): Promise<ExitCode> {
  const vault = new Vault();
  const { request, bestCode } = await requestFrom(urls, flags);
  const network = new Network({ proxy: flags.proxy, caFile: flags.ca });
  network.credentials.forRun = await credentialsFrom(flags);
  network.credentials.ssh.identities = flags.identity ?? [];
  if (!flags.dryRun) await connectEarly(network, request, flags);
  const skipsList = flags.dryRun && isChecksumLink(request.checksum);
  const checked = skipsList ? { ...request, checksum: undefined } : await resolveChecksums(request, network);
  // A link given twice is one file.
  const records = distinct(await toRecords(checked, { downloadDir: process.cwd() }, vault), placeOf);
  if (flags.dryRun) {
    const accesses = await Promise.all(records.map((record) => accessOf(record, vault)));
    process.stdout.write(accesses.map(({ url }) => `${url}\n`).join(''));
    return bestCode;
  }
  // Loading the engine blocks the thread, so DNS answers that have arrived get to start their connections first.
  await nextTurn();
  const { downloadAll } = await import('./download-all.ts');
  const { failed, paused, notExtracted, isInterrupted } = await downloadAll(records, flags, { network, vault });
  return paused > 0 || isInterrupted ? EXIT.interrupted : failed > 0 || notExtracted ? EXIT.failed : bestCode;
}
