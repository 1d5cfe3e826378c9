// How long a player waits after a seek, over real TCP on a full link.

import { execFile } from 'node:child_process';
import { truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { GiB } from '../../common/limits.ts';
import { removeFolder } from '../support/temp-folder.ts';
import { median, type Options, printTable } from './measure.ts';
import { serveOnce, writeSite } from './real-tcp.ts';
import type { SeekOrder } from './seek-client.ts';
import { PAYLOAD_SHARE, SERVER } from './shaped-link.ts';

const FILE_BYTES = 2 * GiB;
const HOME = { megabits: 20, roundTripMs: 40, queueMs: 100 };

const ROWS = [
  { key: 'home', title: 'One download', link: HOME },
  { key: 'single', title: 'One connection only', link: HOME, options: { connections: 1 } },
  { key: 'limited', title: 'A limit of 500 KB/s', link: HOME, options: { speedLimit: 500_000 } },
  { key: 'busy', title: 'Two other downloads', link: HOME, others: 2 },
  { key: 'far', title: 'A far server', link: { megabits: 100, roundTripMs: 80, queueMs: 80 } },
  { key: 'slow', title: 'A slow link with a 1 s queue', link: { megabits: 2, roundTripMs: 200, queueMs: 1000 } },
];

export async function measureSeeks({ runs, only }: Options) {
  const site = writeSite((dir) => {
    const path = join(dir, 'film.mp4');
    writeFileSync(path, '');
    truncateSync(path, FILE_BYTES);
    utimesSync(path, 1e9, 1e9);
    return new Map();
  });
  const table = [];
  try {
    for (const { key, title, link, options, others = 0 } of ROWS) {
      if (only && !only.includes(key)) continue;
      const served = await serveOnce(site, link, FILE_BYTES);
      const bytes = Math.round(options?.speedLimit ?? (link.megabits * 1e6 * PAYLOAD_SHARE) / 8);
      const order: SeekOrder = {
        url: `https://${SERVER}/film.mp4`,
        caFile: site.caFile,
        options,
        others,
        bytes,
        offsets: Array.from({ length: runs }, (_, index) => Math.floor(FILE_BYTES * ((0.37 + index * 0.618) % 0.95))),
      };
      const [program, ...prefix] = served.prefix;
      const client = [process.execPath, '--import', 'tsx', join(import.meta.dirname, 'seek-client.ts')];
      const { stdout } = await promisify(execFile)(program, [...prefix, ...client, JSON.stringify(order)]).finally(
        served.close,
      );
      const seeks: { first: number; all: number }[] = JSON.parse(stdout);
      const all = seeks.map((seek) => seek.all);
      console.error(`${title}: ${all.map((ms) => (ms / 1000).toFixed(2)).join(', ')} s`);
      table.push([
        `${title}: ${link.megabits} Mbit/s, ${link.roundTripMs} ms`,
        ...[median(seeks.map(({ first }) => first)), median(all), Math.max(...all)].map(
          (ms) => `${(ms / 1000).toFixed(2)} s`,
        ),
      ]);
    }
  } finally {
    removeFolder(site.root);
  }
  printTable(['After a seek', 'First byte', "One second's worth", 'Slowest (target: 3 s)'], table);
}
