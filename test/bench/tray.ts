// Memory in the tray, beside an Electron app that has nothing but a tray icon.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { _electron } from '@playwright/test';
import { electronExecutable, electronFlags } from '../../scripts/electron-runtime.js';
import { projectRoot } from '../../scripts/project.js';
import { appEnvironment } from '../e2e/app.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { median, type Options, printTable } from './measure.ts';

const SETTLE_MS = 10_000;

function writeBareApp(root: string): string[] {
  const icon = JSON.stringify(join(projectRoot, 'icons/32x32.png'));
  const main = `const { app, Tray } = require('electron');
    app.whenReady().then(() => { globalThis.tray = new Tray(${icon}); });`;
  writeFileSync(join(root, 'main.js'), main);
  writeFileSync(join(root, 'package.json'), JSON.stringify({ name: 'bare', version: '1.0.0', main: 'main.js' }));
  return [root];
}

async function residentMegabytes(argumentsIn: (root: string) => string[]) {
  const root = makeTempFolder();
  const electron = await _electron.launch({
    executablePath: await electronExecutable(),
    args: [...electronFlags, ...argumentsIn(root)],
    env: appEnvironment({ root, profile: join(root, 'profile'), downloads: join(root, 'downloads') }),
  });
  try {
    await sleep(SETTLE_MS);
    const metrics = await electron.evaluate(({ app }) => app.getAppMetrics());
    return metrics.reduce((sum, { memory }) => sum + memory.workingSetSize, 0) / 1024;
  } finally {
    await electron.close();
    removeFolder(root);
  }
}

export async function measureTray({ runs }: Options) {
  const [sluice, bare] = [[], []];
  for (let run = 0; run < runs; run++) {
    sluice.push(await residentMegabytes(() => [projectRoot, '--hidden']));
    bare.push(await residentMegabytes(writeBareApp));
  }
  const [ours, least] = [median(sluice), median(bare)];
  const result = `${ours.toFixed(0)} MB / ${least.toFixed(0)} MB = ${(ours / least).toFixed(2)}`;
  printTable(['Measure', 'Result', 'Target'], [['Memory in the tray / a bare tray app', result, 'at most 1.25']]);
}
