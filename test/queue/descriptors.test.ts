import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { assertExit, assertFolder, notesOf } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';

const PRELOAD = fileURLToPath(new URL('../support/scarce-resources.cjs', import.meta.url));

async function getAll(rig, { count, content, limit, rate = undefined, env = {}, flags = [] }) {
  const server = await rig.serve(serveFile(content, { rate }));
  const names = Array.from({ length: count }, (_, index) => `${index}.bin`);
  const result = await rig.get(['--input', '-', ...flags], {
    stdin: names.map((name) => server.url(`/${name}`)).join('\n'),
    env,
    wrap: ([node, ...rest]) => ['sh', '-c', `ulimit -n ${limit} && exec "$@"`, 'sh', node, '-r', PRELOAD, ...rest],
  });
  assertExit(result, 0);
  await assertFolder(rig, Object.fromEntries(names.map((name) => [name, content])));
  return result;
}

test('files that wait for a slow disk do not use up the descriptors', async ({ rig }) => {
  await getAll(rig, { count: 100, content: SMALL_FILE, limit: 100, env: { SLOW_SYNC_MS: '200' } });
});

test('many downloads with many connections fit into a low limit', async ({ rig }) => {
  await getAll(rig, { count: 8, content: FILE, rate: 4 * MiB, limit: 64, flags: ['--parallel', '32'] });
});

test('descriptors that something else keeps taking only slow the downloads', async ({ rig }) => {
  const content = seededContent(200 * KiB);
  const result = await getAll(rig, { count: 12, content, rate: 200 * KiB, limit: 200, env: { HOG_MS: '400' } });
  expect(result.stderr).toContain('exhausted');
});

test('a shortage that lasts puts a download back into the queue', async ({ rig }) => {
  const env = { HOG_MS: '13000', HOG_ONCE: '1' };
  const result = await getAll(rig, {
    count: 1,
    content: FILE,
    rate: MiB,
    limit: 200,
    env,
    flags: ['--connections', '1'],
  });
  expect(notesOf(result)).toContain('Too many files are open');
});
