import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, readlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { extractFile, listPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import { chromium } from '@playwright/test';
import { electronFlags } from '../../scripts/electron-runtime.js';
import { projectRoot } from '../../scripts/project.js';
import { appEnvironment, command } from '../e2e/app.ts';
import { expect, rowNamed, test } from '../e2e/window.ts';
import { hashOf, hashOfFile } from '../support/content.ts';
import { chromiumManifest, startHost } from '../support/native-host.ts';
import { serveFile } from '../support/reply.ts';
import { FILE, PACED } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { makeFilm } from '../video/film.ts';

const FUSE_OFF = '0'.charCodeAt(0);

// Linux only: the other systems lay a package out differently.
test('the packaged app, copied elsewhere, downloads a file and a video, serves its API and logs no secret', async ({
  folders,
  serve,
}) => {
  const home = join(folders.root, 'app');
  cpSync(join(projectRoot, 'release', 'linux-unpacked'), home, { recursive: true });
  const executable = join(home, 'sluice-desktop');
  const packed = listPackage(join(home, 'resources', 'app.asar'), { isPack: false });
  expect(packed.filter((path) => !/^\/(dist|icons|LICENSE|package\.json)(\/|$)/.test(path))).toEqual([]);
  const manifest = JSON.parse(String(extractFile(join(home, 'resources', 'app.asar'), 'package.json')));
  expect(manifest.desktopName).toBe(`${basename(executable)}.desktop`);
  const notice = readFileSync(join(home, 'resources', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
  for (const name of ['electron-store', 'got', 'react-dom']) expect(notice).toMatch(new RegExp(`^${name} \\d`, 'm'));
  const fuses = await getCurrentFuseWire(executable);
  expect([fuses[FuseV1Options.RunAsNode], fuses[FuseV1Options.EnableNodeCliInspectArguments]]).toEqual([
    FUSE_OFF,
    FUSE_OFF,
  ]);

  const origin = await serve(serveFile(FILE, PACED));
  const link = origin.url('/app.asar?signature=hush').replace('//', '//me:hush@');
  // The fuses shut Node's inspector out, so the window is reached as a browser's would be.
  const args = [...electronFlags, '--remote-debugging-port=0', '--dir', folders.downloads, link];
  mkdirSync(join(folders.root, 'config', 'chromium'));
  const app = spawn(executable, args, { cwd: folders.root, env: appEnvironment(folders) });
  let output = '';
  app.stderr.on('data', (text) => {
    output += text;
  });
  try {
    const browser = await chromium.connectOverCDP(await waitFor('the app', () => /ws:\/\/\S+(?=\s)/.exec(output)?.[0]));
    const page = await waitFor('its window', () => browser.contexts()[0].pages()[0]);
    await expect(rowNamed(page, 'app.asar')).toHaveAttribute('data-status', 'completed');
    expect(await hashOfFile(join(folders.downloads, 'app.asar'))).toBe(hashOf(FILE));

    // Joining runs in a thread of its own, whose code is inside the archive.
    const film = await makeFilm(join(folders.root, 'film'));
    const stream = (await serve(film.serve())).url('/master.m3u8');
    await command(page, 'add', { links: [stream], name: 'film.mp4', dir: folders.downloads, detectsVideo: true });
    await expect(rowNamed(page, 'film.mp4')).toHaveAttribute('data-status', 'completed');
    await film.expectIn(join(folders.downloads, 'film.mp4'));

    await origin.close();
    await command(page, 'updateSettings', { apiEnabled: true, apiPort: origin.port });
    const { url } = await command(page, 'apiStatus', {});
    expect(await (await fetch(url)).text()).toContain('<div id="root">');
    app.kill('SIGTERM');
    expect((await once(app, 'exit'))[0]).toBe(0);
  } finally {
    app.kill('SIGKILL');
  }
  const log = readFileSync(join(folders.profile, 'logs', 'sluice.log'), 'utf8');
  expect(log).toMatch(/completed: app\.asar from 127\.0\.0\.1/);
  expect(log).not.toContain('hush');

  // A browser can start it again, with no Node to be found.
  const host = startHost(chromiumManifest(folders.root), { ...appEnvironment(folders), PATH: '' });
  const greeting = await host.send('hello', { browser: 'Chromium', starts: true });
  const pid = Number(
    readlinkSync(join(folders.profile, 'chromium', 'SingletonLock'))
      .split('-')
      .pop(),
  );
  try {
    expect(greeting.data.isRunning).toBe(true);
    expect((await host.send('list', {})).data.total).toBe(2);
    expect(await host.close()).toBe(0);
  } finally {
    process.kill(pid, 'SIGTERM');
    await waitFor('the app to end', () => !existsSync(`/proc/${pid}/exe`));
  }
});
