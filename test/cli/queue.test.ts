import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { DEFAULT_PARALLEL } from '../../common/limits.ts';
import { contentOf } from '../support/content.ts';
import { stopsEveryReply } from '../support/faults/connections.ts';
import { assertExit, assertFolder, eventsOf } from '../support/outcomes.ts';
import { routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import type { TestServer } from '../support/server.ts';
import { waitFor } from '../support/wait-for.ts';

const urlsOf = (server: TestServer, count: number) => Array.from({ length: count }, (_, n) => server.url(`/${n}.bin`));
const neverFinishes = stopsEveryReply(serveFile(SMALL_FILE), { after: 1, by: 'silence' });

test.for<[number, string[]]>([
  [DEFAULT_PARALLEL, []],
  [1, ['--parallel', '1']],
  [5, ['--parallel', '5']],
])('the first %i links run at once, given %j', async ([slots, flags], { rig }) => {
  const server = await rig.serve(neverFinishes);
  const urls = urlsOf(server, 8);
  rig.start([...urls, ...flags]);
  await waitFor('the slots to fill', () => server.requests.length >= slots);
  await sleep(500);
  expect(new Set(server.requests.map(({ path }) => server.url(path)))).toEqual(new Set(urls.slice(0, slots)));
});

test('the window slides past a download that is still running', async ({ rig }) => {
  const stuck = await rig.serve((request) => ({ ...serveFile(SMALL_FILE)(request), rate: 100 }));
  const server = await rig.serve(serveFile(SMALL_FILE));
  const run = rig.start([stuck.url(), ...urlsOf(server, 6), '--parallel', '2']);
  await waitFor('the others to complete', () => eventsOf(run, 'completed').length === 6);
  const result = await run.stop('SIGINT');
  assertExit(result, 130);
  expect(result.events.at(-1)).toMatchObject({ event: 'summary', completed: 6, failed: 0, paused: 1 });
});

test('a failure does not hold up the rest, and makes the exit code 1', async ({ rig }) => {
  const server = await rig.serve(routes({ '/1.bin': serveFile(SMALL_FILE), '/3.bin': serveFile(FILE) }));
  const result = await rig.get([...urlsOf(server, 4), '--parallel', '1']);
  assertExit(result, 1);
  await assertFolder(rig, { '1.bin': SMALL_FILE, '3.bin': FILE });
  expect(result.events.at(-1)).toMatchObject({ event: 'summary', completed: 2, failed: 2 });
});

test('hundreds of links complete with few file descriptors', async ({ rig }) => {
  const server = await rig.serve(serveFile(contentOf('tiny')));
  const wrap = (command: string[]) => ['sh', '-c', 'ulimit -n 100 && exec "$@"', 'sh', ...command];
  assertExit(await rig.get(['--input', '-'], { stdin: urlsOf(server, 200).join('\n'), wrap }), 0);
  expect(rig.files()).toHaveLength(200);
});
