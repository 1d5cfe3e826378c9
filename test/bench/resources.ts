// What the command line needs as its work grows, and how closely it keeps a speed limit.
import { GiB, MiB } from '../../common/limits.ts';
import { serveBigFile } from './big-file.ts';
import { type Options, printTable, timeTool } from './measure.ts';
import { timeScenario } from './peers.ts';
import { smallFiles } from './scenarios.ts';

async function fetchFromNginx(size: number, extra?: string[]) {
  const server = await serveBigFile(size);
  return timeTool('sluice', new Map([[server.url, server.hash]]), { extra }).finally(server.close);
}

export async function measureResources(options: Options) {
  const rows = [];
  for (const gibibytes of [1, 10]) {
    const { peakMegabytes } = await fetchFromNginx(gibibytes * GiB);
    rows.push([`Peak memory, ${gibibytes} GiB`, `${peakMegabytes.toFixed(0)} MB`, 'under 150 MB']);
  }
  const few = await timeScenario(smallFiles(1000, options), 'sluice');
  const many = await timeScenario(smallFiles(10_000, options), 'sluice');
  rows.push(['Time for 10,000 small files / time for 1,000', (many.seconds / few.seconds).toFixed(1), 'at most 11']);
  const limited = await fetchFromNginx(100 * MiB, ['--limit', '5M']);
  rows.push([
    'Speed under `--limit 5M`, start-up included',
    `${(100 / limited.seconds).toFixed(2)} MiB/s`,
    'within 5%',
  ]);
  printTable(['Measure', 'Result', 'Target'], rows);
}
