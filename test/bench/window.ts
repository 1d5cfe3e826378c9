// The window with a long list: 10,000 entries times --size, of which 20 are active.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, type Page } from '@playwright/test';
import { GiB, KiB } from '../../common/limits.ts';
import { command } from '../e2e/app.ts';
import { seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { startServer } from '../support/server.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { launchApp } from './electron-app.ts';
import { median, type Options, printTable } from './measure.ts';

const ACTIVE = 20;
const SCROLLED_FRAMES = 300;
const IDLE_MS = 10_000;
const PATIENCE = { timeout: 120_000 };

type App = Awaited<ReturnType<typeof launchApp>>;

async function withApp<Result>(root: string, work: (app: App) => Promise<Result>) {
  const app = await launchApp(root);
  return work(app).finally(() => app.electron.close());
}

const showsCount = (page: Page, filter: string, count: number) =>
  page.waitForFunction(
    (text) => [...document.querySelectorAll('.filter')].some(({ textContent }) => textContent === text),
    `${filter} ${count.toLocaleString('en-US')}`,
    PATIENCE,
  );

/** Chromium reports only tasks of 50 ms or more. The main process has no such report, so its timers' delay stands in. */
async function longestTasks({ electron, page }: App, work: () => Promise<unknown>) {
  await electron.evaluate(() => {
    globalThis.delays = process.getBuiltinModule('node:perf_hooks').monitorEventLoopDelay({ resolution: 1 });
    globalThis.delays.enable();
  });
  await page.evaluate(() => {
    globalThis.tasks = [];
    globalThis.observer = new PerformanceObserver((list) => globalThis.tasks.push(...list.getEntries()));
    globalThis.observer.observe({ type: 'longtask' });
  });
  await work();
  const main = await electron.evaluate(() => globalThis.delays.disable() && globalThis.delays.max / 1e6);
  const renderer = await page.evaluate(() => {
    const tasks = [...globalThis.tasks, ...globalThis.observer.takeRecords()];
    globalThis.observer.disconnect();
    return Math.max(0, ...tasks.map(({ duration }) => duration));
  });
  return `main ${main.toFixed(0)} ms, renderer ${renderer ? renderer.toFixed(0) : 'under 50'} ms`;
}

/** From the command until the sidebar counts them all. The links are made in the page, so Playwright carries none. */
async function addAll(page: Page, origins: string[], count: number) {
  const startedAt = performance.now();
  const problem = await page.evaluate(
    async ({ origins, count }) => {
      const links = Array.from({ length: count }, (_, n) => `${origins[n % origins.length]}file-${n}.zip`);
      const outcome = await window.sluice.commands.add({ links });
      return outcome.ok ? null : outcome.error.message;
    },
    { origins, count },
  );
  if (problem) throw new Error(problem);
  await showsCount(page, 'All', count);
  return (performance.now() - startedAt) / 1000;
}

/** React gives an element new props exactly when the component that made it renders. */
async function renderedRows(page: Page) {
  await page.getByRole('grid').evaluate((list, top) => list.scrollTo(0, top), (ACTIVE - 5) * 56);
  await page.locator(`[aria-rowindex="${ACTIVE + 1}"]`).waitFor();
  const rows = await page.evaluate(async () => {
    const elements = [...document.querySelectorAll<HTMLElement>('[data-id]')];
    const key = Object.keys(elements[0]).find((name) => name.startsWith('__reactProps'));
    const before = elements.map((element) => element[key]);
    await new Promise((resolve) => setTimeout(resolve, 3000));
    return elements.map((row, n) => ({ isActive: row.dataset.status === 'active', rendered: row[key] !== before[n] }));
  });
  const share = (isActive: boolean) => {
    const group = rows.filter((row) => row.isActive === isActive);
    return `${group.filter(({ rendered }) => rendered).length} of ${group.length}`;
  };
  return `${share(true)} active, ${share(false)} unchanged`;
}

/** A fast wheel for most frames, and every tenth a jump as by the scroll bar, which replaces every row. */
const scroll = (page: Page) =>
  page.getByRole('grid').evaluate(async (list, frames) => {
    for (let frame = 0; frame < frames; frame++) {
      list.scrollTop = frame % 10 === 0 ? (list.scrollHeight * frame) / frames : list.scrollTop + 120;
      await new Promise(requestAnimationFrame);
    }
  }, SCROLLED_FRAMES);

const metricsOf = ({ electron }: App) => electron.evaluate(({ app }) => app.getAppMetrics());

async function memoryOf(app: App) {
  const metrics = await metricsOf(app);
  const megabytes = (type?: string) =>
    (
      metrics.reduce((sum, one) => sum + (!type || one.type === type ? one.memory.workingSetSize : 0), 0) / 1024
    ).toFixed(0);
  return `main ${megabytes('Browser')} MB, renderer ${megabytes('Tab')} MB, all ${megabytes()} MB`;
}

async function idleInTray(app: App) {
  await app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close());
  await expect.poll(async () => (await metricsOf(app)).some(({ type }) => type === 'Tab'), PATIENCE).toBe(false);
  // The records of the paused downloads are still being saved.
  await sleep(IDLE_MS / 2);
  const cpuSeconds = async () => (await metricsOf(app)).reduce((sum, { cpu }) => sum + cpu.cumulativeCPUUsage, 0);
  const before = await cpuSeconds();
  await sleep(IDLE_MS);
  return `${((((await cpuSeconds()) - before) / (IDLE_MS / 1000)) * 100).toFixed(2)}% of a core`;
}

async function measureBusyList(app: App, origins: string[], count: number) {
  const { page, folders } = app;
  await page.getByText('No downloads yet').waitFor();
  await command(page, 'updateSettings', {
    downloadDir: folders.downloads,
    parallel: ACTIVE,
    connections: 1,
    closeToTray: true,
  });
  let seconds = 0;
  const adding = await longestTasks(app, async () => {
    seconds = await addAll(page, origins, count);
  });
  await showsCount(page, 'Active', ACTIVE);
  const rows = [
    ['Adding all', `${seconds.toFixed(2)} s`, 'under 2 s for 10,000'],
    ['Longest task while adding', adding, ''],
    ['Rows in the page that rendered in 3 s', await renderedRows(page), 'none unchanged'],
    ['Longest task while scrolling', await longestTasks(app, () => scroll(page)), 'at most 50 ms'],
    ['Resident memory, window open', await memoryOf(app), ''],
  ];
  await command(page, 'pauseAll', {});
  await showsCount(page, 'Waiting', count);
  rows.push(['CPU, idle in the tray', await idleInTray(app), 'under 1%']);
  return [...rows, ['Resident memory in the tray', await memoryOf(app), '']];
}

/** From launching until the page has `selector`. */
function timeStart(root: string, selector: string) {
  const startedAt = performance.now();
  return withApp(root, async ({ page }) => {
    await page.waitForFunction((selector) => document.querySelector(selector) !== null, selector, PATIENCE);
    return (performance.now() - startedAt) / 1000;
  });
}

export async function measureWindow({ runs, size }: Options) {
  const count = Math.round(10_000 * size);
  const respond = serveFile(seededContent(GiB), { rate: 128 * KiB });
  // A server for each active download, so that no limit per host holds one back.
  const servers = await Promise.all(Array.from({ length: ACTIVE }, () => startServer(respond)));
  const [full, empty] = [makeTempFolder(), makeTempFolder()];
  try {
    const origins = servers.map((server) => server.url('/'));
    const rows = await withApp(full, (app) => measureBusyList(app, origins, count));
    // Untimed, since a first launch also creates the profile.
    await timeStart(empty, '.placeholder');
    const starts = { full: [], empty: [] };
    for (let run = 0; run < runs; run++) {
      starts.empty.push(await timeStart(empty, '.placeholder'));
      starts.full.push(await timeStart(full, '[data-id]'));
    }
    const [slow, quick] = [median(starts.full), median(starts.empty)];
    rows.push([
      'Start-up, all paused / empty profile',
      `${slow.toFixed(2)} s / ${quick.toFixed(2)} s = ${(slow / quick).toFixed(2)}`,
      'at most 1.5',
    ]);
    printTable([`${count.toLocaleString('en-US')} entries, ${ACTIVE} active`, 'Result', 'Target'], rows);
  } finally {
    await Promise.all(servers.map((server) => server.close()));
    for (const root of [full, empty]) removeFolder(root);
  }
}
