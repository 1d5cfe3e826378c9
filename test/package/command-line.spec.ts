import { execFile, spawn } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import manifest from '../../package.json' with { type: 'json' };
import { projectRoot } from '../../scripts/project.js';
import { expect, test } from '../e2e/window.ts';
import { cleanEnv } from '../support/cli.ts';
import { hashOf, hashOfFile } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';
import { makeFilm } from '../video/film.ts';

const run = async (cwd, program, args, env = process.env) =>
  (await promisify(execFile)(program, args, { cwd, env })).stdout;

const SOURCES = {
  async 'a tarball'(root) {
    await run(projectRoot, 'npm', ['pack', '--pack-destination', root]);
    return join(root, `sluice-${manifest.version}.tgz`);
  },
  // It installs the last commit, not the working tree.
  'a git URL': async () => `git+${pathToFileURL(projectRoot)}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`the command line installs from ${name} with no Electron, downloads a file and a video, and serves the window`, async ({
    folders,
    serve,
  }) => {
    const cwd = join(folders.root, 'empty');
    mkdirSync(cwd);
    writeFileSync(join(cwd, 'package.json'), '{}');
    await run(cwd, 'npm', ['install', '--prefer-offline', await source(folders.root)]);
    expect(readdirSync(join(cwd, 'node_modules')).filter((entry) => !entry.startsWith('.'))).toEqual(['sluice']);

    const notice = readFileSync(join(cwd, 'node_modules', 'sluice', 'dist', 'THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const name of ['commander', 'got', 'react-dom']) expect(notice).toMatch(new RegExp(`^${name} \\d`, 'm'));

    const sluice = join(cwd, 'node_modules', '.bin', 'sluice');
    const env = { ...cleanEnv(), SLUICE_HOME: folders.profile };
    expect(await run(cwd, sluice, ['--version'], env)).toBe(`${manifest.version}\n`);
    await run(cwd, sluice, ['get', (await serve(serveFile(SMALL_FILE))).url()], env);
    expect(await hashOfFile(join(cwd, 'file.bin'))).toBe(hashOf(SMALL_FILE));

    const film = await makeFilm(join(folders.root, 'film'));
    await run(cwd, sluice, ['get', '--video', '-o', 'film.mp4', (await serve(film.serve())).url('/master.m3u8')], env);
    await film.expectIn(join(cwd, 'film.mp4'));

    const server = spawn(sluice, ['serve', '--port', '0', '--dir', folders.downloads], { cwd, env });
    try {
      const url = await waitFor('the server', () => /http:\S+/.exec(server.stdout.read() ?? '')?.[0]);
      const script = /src="\.(\/assets\/[^"]+)"/.exec(await (await fetch(url)).text())[1];
      expect((await fetch(url + script)).headers.get('content-type')).toMatch(/javascript/);
    } finally {
      server.kill('SIGKILL');
    }
  });
}
