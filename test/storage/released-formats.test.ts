// What a release stored must open in every later one. Never regenerate a sample; add a folder for a new version.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { AccessFile } from '../../main/api/access-file.ts';
import { test } from '../service/service-test.ts';
import { runCli } from '../support/cli.ts';
import { contentOf, hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { FRAMES_A_SECOND, SECONDS, contentOf as videoContent } from '../video/streams.ts';

const SAMPLES = fileURLToPath(new URL('../fixtures/formats', import.meta.url));
const CONTENT = seededContent(96 * KiB, 'sample');

/** The sample's links name files.test, which a loopback proxy answers for. */
async function unpack(world, sample = '1') {
  cpSync(join(SAMPLES, sample), world.root, { recursive: true });
  for (const name of readdirSync(world.home).filter((file) => file.includes('.json'))) {
    const path = join(world.home, name);
    writeFileSync(
      path,
      readFileSync(path, 'utf8').replaceAll('/sample/downloads', JSON.stringify(world.dir).slice(1, -1)),
    );
  }
  return world.serve(serveFile(CONTENT));
}

async function expectContinued(world, proxy, name) {
  expect(await hashOfFile(join(world.dir, name))).toBe(hashOf(CONTENT));
  expect(proxy.requests.map(({ range }) => range)).toContainEqual({ start: CONTENT.size / 2, end: CONTENT.size });
}

test('a version 1 profile opens whole, and its half-finished download continues', async ({ world }) => {
  const proxy = await unpack(world);
  const app = await world.start();
  const { downloads, settings, notices } = await app.call('snapshot');
  expect({ downloads, settings, notices }).toMatchObject({
    notices: [],
    settings: { parallel: 2, theme: 'dark', downloadDir: world.dir },
    downloads: [
      { name: 'done.bin', status: 'completed', size: 64 },
      { name: 'missing.bin', status: 'failed', problem: { code: 'not-found' } },
      { name: 'half.bin', status: 'paused', received: CONTENT.size / 2 },
    ],
  });
  expect(await app.call('accounts')).toMatchObject({
    accounts: [{ email: 'first@example.com', needsSignIn: false }],
    googleClient: { from: 'settings' },
  });
  expect((await AccessFile.read(world.home)).content.token).toBe('sample-token');

  await app.call('updateSettings', { proxyMode: 'manual', proxyUrl: proxy.url('') });
  await app.call('resumeAll');
  await app.until(downloads[2].id, 'completed');
  await expectContinued(world, proxy, 'half.bin');
  expect(proxy.requests[0].headers).toMatchObject({
    cookie: 'sample=1',
    authorization: `Basic ${btoa('user:sample-password')}`,
  });
});

test("a version 1 command line's half-finished download continues", async ({ world }) => {
  const proxy = await unpack(world);
  await runCli(['get', '--proxy', proxy.url(''), '--dir', world.dir, 'http://files.test/cli.bin']);
  await expectContinued(world, proxy, 'cli.bin');
});

test('a profile with a login, a folder, a waiting page and half a video opens whole, and continues', async ({
  world,
}) => {
  const proxy = await unpack(world, '1-extended');
  proxy.respond = (request) => {
    if (request.headers.authorization !== `Basic ${btoa('user:sample-password')}`)
      return { status: 401, headers: { 'www-authenticate': 'Basic realm="sample"' } };
    const name = request.path.replace(/.*\//, '').replace(/\.ts$/, '.ts.bin');
    return serveFile(contentOf(readFileSync(join(world.root, 'server', name))))(request);
  };
  const app = await world.start();
  const { downloads, settings, notices } = await app.call('snapshot');
  expect({ downloads, settings, notices }).toMatchObject({
    notices: [],
    settings: { language: 'de' },
    downloads: [
      { name: 'pub', status: 'completed', group: { files: 1, completed: 1 } },
      { name: 'a.txt', status: 'completed' },
      { status: 'paused', offer: 'page' },
      { name: 'film.mp4', status: 'paused' },
    ],
  });
  const [, , page, video] = downloads;
  await app.call('updateSettings', { proxyMode: 'manual', proxyUrl: proxy.url('') });
  await app.call('savePages', { ids: [page.id] });
  await app.call('resume', { ids: [video.id] });
  for (const { id } of [page, video]) await app.until(id, 'completed');
  expect(readFileSync(join(world.dir, 'papers.html'), 'utf8')).toContain('A paper');
  expect((await videoContent(join(world.dir, 'film.mp4'))).frames).toHaveLength(SECONDS * FRAMES_A_SECOND);
  // The first segment is fetched again, to see whether it is still the same video.
  expect(proxy.requests.filter(({ path }) => /90-[12]/.test(path))).toEqual([]);
});
