import { existsSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { contentOf, seededContent } from '../support/content.ts';
import { assertDataKept, assertExit, assertFolder, assertResumed, assertSaved, eventsOf } from '../support/outcomes.ts';
import { type Reply, routes, serveFile } from '../support/reply.ts';
import { HEAD_START, receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SAME_SIZE_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

test.for(['SIGINT', 'SIGTERM'] as const)(
  '%s keeps progress for a run with more connections',
  async (signal, { rig }) => {
    const server = await rig.serve(serveFile(FILE, PACED));
    const stopped = await (await rig.startSlowly(server)).stop(signal);
    expect(signal === 'SIGINT' ? [130] : [130, 143]).toContain(stopped.code);
    expect(eventsOf(stopped, 'paused')).toHaveLength(1);
    assertDataKept(rig);
    server.requests.length = 0;
    await assertSaved(rig, await rig.get([server.url(), '--connections', '8']), FILE);
    assertResumed(server, FILE);
  },
);

test('one connection fills the gaps that eight left, under another profile', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, { rate: 100 * KiB }));
  const run = rig.start([server.url(), '--connections', '8'], { home: undefined });
  await waitFor('some progress', () => receivedBy(run) >= HEAD_START);
  assertExit(await run.stop('SIGINT'), 130);
  expect(server.requests.splice(0).length).toBeGreaterThan(2);
  server.respond = serveFile(FILE, PACED);
  await assertSaved(rig, await rig.get([server.url(), '--connections', '1']), FILE);
  assertResumed(server, FILE);
});

test('kill -9 keeps what had arrived two seconds before', async ({ rig }) => {
  const file = seededContent(8 * MiB);
  const server = await rig.serve(serveFile(file, { rate: 4 * MiB }));
  const run = await rig.startSlowly(server);
  await sleep(2000);
  await run.stop('SIGKILL');
  server.requests.length = 0;
  await assertSaved(rig, await rig.get([server.url()]), file);
  assertResumed(server, file);
});

test('kill -9 before the first checkpoint leaves nothing in the way of the next run', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, { rate: 100 * KiB }));
  const run = rig.start([server.url()]);
  await waitFor('the part file', () => existsSync(rig.path('file.bin.part')));
  await run.stop('SIGKILL');
  server.respond = serveFile(FILE);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test.for<[string, Reply]>([
  ['a silent server', { status: 0, stop: { after: 'request', by: 'silence' } }],
  ['a Retry-After', { status: 503, headers: { 'retry-after': 3000 } }],
])('Ctrl-C ends the wait for %s', async ([, reply], { rig }) => {
  const server = await rig.serve(() => reply);
  const run = rig.start([server.url(), '--give-up', '4000']);
  await waitFor('the request', () => server.requests.length > 0);
  assertExit(await run.stop('SIGINT'), 130);
  expect(server.requests).toHaveLength(1);
});

test('a download named by its server resumes under its numbered name', async ({ rig }) => {
  writeFileSync(rig.path('report.pdf'), 'mine');
  const headers = { 'content-disposition': 'attachment; filename=report.pdf' };
  const server = await rig.serve(serveFile(FILE, { ...PACED, headers }));
  await rig.leaveUnfinished(server);
  assertExit(await rig.get([server.url()]), 0);
  await assertFolder(rig, { 'report.pdf': contentOf('mine'), 'report (1).pdf': FILE });
  assertResumed(server, FILE);
});

test('kill -9 just after the first write leaves no orphan when the file is then replaced', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  const run = rig.start([server.url(), '--connections', '1']);
  await waitFor('the first write', () => statSync(rig.path('file.bin.part'), { throwIfNoEntry: false })?.blocks);
  await run.stop('SIGKILL');
  server.respond = serveFile(SAME_SIZE_FILE);
  await assertSaved(rig, await rig.get([server.url()]), SAME_SIZE_FILE);
});

test('running an unfinished batch again makes no second copies, yet fetches a file that has changed', async ({
  rig,
}) => {
  const files = { '/same.bin': serveFile(FILE), '/changed.bin': serveFile(contentOf('old')) };
  const server = await rig.serve(routes(files));
  const links = ['/same.bin', '/changed.bin', '/late.bin'].map((path) => server.url(path));
  assertExit(await rig.get(links), 1);
  Object.assign(files, { '/changed.bin': serveFile(contentOf('new')), '/late.bin': serveFile(contentOf('late')) });
  assertExit(await rig.get(links), 0);
  expect(rig.files()).toEqual(['changed (1).bin', 'changed.bin', 'late.bin', 'same.bin']);
});
