// The engine inside the real app: its throughput, and how long it keeps the main process from answering.
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { GiB, MiB } from '../../common/limits.ts';
import { command } from '../e2e/app.ts';
import { hashOfFile } from '../support/content.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { serveBigFile } from './big-file.ts';
import { launchApp } from './electron-app.ts';
import { median, type Options, printTable } from './measure.ts';

async function downloadInApp(server) {
  const root = makeTempFolder();
  const { electron, page, folders } = await launchApp(root);
  try {
    await command(page, 'updateSettings', { downloadDir: folders.downloads, extraCaFile: server.caFile ?? '' });
    await electron.evaluate(() => {
      globalThis.delays = process.getBuiltinModule('node:perf_hooks').monitorEventLoopDelay({ resolution: 5 });
      globalThis.delays.enable();
    });
    const [id] = (await command(page, 'add', { links: [server.url] })).ids;
    await page.locator('[data-status="completed"]').waitFor({ timeout: 300_000 });
    const [p99, longest] = await electron.evaluate(() => [globalThis.delays.percentile(99), globalThis.delays.max]);
    const { addedAt, finishedAt } = (await command(page, 'details', { id })).download;
    assert.equal(await hashOfFile(join(folders.downloads, 'file.bin')), server.hash);
    return { speed: GiB / MiB / ((finishedAt - addedAt) / 1000), p99: p99 / 1e6, longest: longest / 1e6 };
  } finally {
    await electron.close();
    removeFolder(root);
  }
}

export async function measureInApp({ runs }: Options) {
  const rows = [];
  for (const tls of [false, true]) {
    const server = await serveBigFile(GiB, { tls });
    const samples = [];
    try {
      for (let run = 0; run < runs; run++) samples.push(await downloadInApp(server));
    } finally {
      await server.close();
    }
    const figure = (name) => median(samples.map((sample) => sample[name])).toFixed(0);
    rows.push([tls ? 'HTTPS' : 'HTTP', `${figure('speed')} MiB/s`, `${figure('p99')} ms`, `${figure('longest')} ms`]);
  }
  printTable(['1 GiB from nginx', 'Throughput', 'Event-loop delay, p99 (target: under 50 ms)', 'Longest delay'], rows);
}
