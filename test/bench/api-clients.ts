// Whether downloads keep their speed while many clients follow a long list.
import { request } from 'node:http';
import { join } from 'node:path';
import { GiB, MiB } from '../../common/limits.ts';
import { startServe, TOKEN } from '../support/serve.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { waitFor } from '../support/wait-for.ts';
import { serveBigFile } from './big-file.ts';
import { median, type Options, printTable } from './measure.ts';

const CLIENTS = 50;
const ENTRIES = 10_000;

/** Settles once the snapshot has come whole. */
const follow = (url: string) =>
  new Promise<{ destroy(): void }>((resolve) => {
    const stream = request(
      `${url}/api/v1/events`,
      { headers: { authorization: `Bearer ${TOKEN}` }, agent: false },
      (response) => {
        response.on('error', () => {}).on('data', (chunk) => chunk.includes('"secretStorage"') && resolve(stream));
      },
    ).end();
  });

export async function measureApiClients({ runs }: Options) {
  const root = makeTempFolder();
  const file = await serveBigFile(GiB);
  const dir = join(root, 'downloads');
  const { url, api, run } = await startServe({ home: join(root, 'profile'), dir });
  async function speedWith(count: number) {
    const clients = await Promise.all(Array.from({ length: count }, () => follow(url)));
    const [id] = (await api('POST', '/downloads', { links: [file.url] })).body.data.ids;
    const { addedAt, finishedAt } = await waitFor('the download', async () => {
      const { data } = (await api('GET', `/downloads/${id}`)).body;
      return data.status === 'completed' && data;
    });
    for (const client of clients) client.destroy();
    removeFolder(join(dir, 'file.bin'));
    return GiB / MiB / ((finishedAt - addedAt) / 1000);
  }
  try {
    await api('POST', '/downloads', {
      links: Array.from({ length: ENTRIES }, (_, index) => `${file.url}?${index}`),
      paused: true,
    });
    await speedWith(0);
    const pairs = [];
    for (let round = 0; round < runs * 2 - 1; round++) pairs.push([await speedWith(0), await speedWith(CLIENTS)]);
    const [alone, followed] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])));
    printTable(
      ['1 GiB from nginx, 10,000 entries', 'No clients', `${CLIENTS} clients`, 'Kept (target: 90%)'],
      [
        [
          '`sluice serve`',
          `${alone.toFixed(0)} MiB/s`,
          `${followed.toFixed(0)} MiB/s`,
          `${((followed / alone) * 100).toFixed(0)}%`,
        ],
      ],
    );
  } finally {
    await run.stop('SIGTERM');
    await file.close();
    removeFolder(root);
  }
}
