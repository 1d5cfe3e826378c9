import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { serve } from './serve-rig.ts';

const small = serveFile(contentOf('hello'));

test('serve --run runs its program, and no client can name another', async ({ rig }) => {
  const [mine, other] = ['mine', 'other'].map((name) => {
    const path = join(rig.root, name);
    writeFileSync(path, '#!/bin/sh\necho "$1" >> "$0.calls"\n', { mode: 0o755 });
    return path;
  });
  const server = await rig.serve(small);
  const { api, call } = await serve(rig, ['--run', mine]);
  expect((await api('PATCH', '/settings', { finishedProgram: other })).status).toBe(403);
  expect((await api('POST', '/commands/updateSettings', { finishedProgram: other })).status).toBe(403);
  expect((await api('POST', '/commands/chooseWhenDone', { action: 'quit' })).status).toBe(404);
  const options = { 'on-download-complete': other, finishedProgram: other };
  await call('changeGlobalOption', options).catch(() => {});
  await call('addUri', [server.url('/a')], options).catch(() => call('addUri', [server.url('/a')]));
  await expect.poll(() => readFileSync(`${mine}.calls`, 'utf8'), { timeout: 20_000 }).toBe(`${rig.path('a')}\n`);
  expect([existsSync(`${other}.calls`), (await api('GET', '/settings')).body.data.finishedProgram]).toEqual([
    false,
    '',
  ]);
});

test('sluice remove takes IDs, --finished or --all, and leaves finished files', async ({ rig }) => {
  const server = await rig.serve(small);
  const { add, until, api } = await serve(rig);
  await until(await add(server.url('/done')), 'completed');
  const named = await add(server.url('/named'), { paused: true });
  await add(server.url('/rest'), { paused: true });
  const remove = async (...args) =>
    JSON.parse((await rig.sluice(['remove', '--json', ...args]).done).stdout).downloads.map(({ name }) => name);

  expect(await rig.sluice(['remove', '--all', '--finished']).done).toMatchObject({ code: 2 });
  expect(await remove('--finished')).toEqual(['done']);
  expect(await remove(named.slice(0, 8))).toEqual(['named']);
  // As from a script whose variable is not set.
  expect((await rig.sluice(['remove', '']).done).code).not.toBe(0);
  expect(await remove('--all')).toEqual(['rest']);
  expect(await remove('--all')).toEqual([]);
  expect([(await api('GET', '/downloads')).body.data.total, rig.files()]).toEqual([0, ['done']]);
});
