import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { cutsFirstReply } from '../support/faults/connections.ts';
import { demandsHeaders, redirectsTimes } from '../support/faults/redirects.ts';
import { assertExit, assertSaved } from '../support/outcomes.ts';
import { redirect, routes, serveFile, withHeaders } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

const SECRETS = ['--header', 'X-Token: hush-token', '--cookie', 'given=hush-cookie'];
const withPassword = (url: string, password = 'hush-password') => url.replace('//', `//ann:${password}@`);
const basic = (credentials: string) => `Basic ${Buffer.from(credentials).toString('base64')}`;

test('every request carries the password, headers, cookie, referrer and user agent', async ({ rig }) => {
  const server = await rig.serve(cutsFirstReply(serveFile(FILE, PACED)));
  const identity = ['--referrer', server.url('/page'), '--user-agent', 'Tester/1'];
  await assertSaved(rig, await rig.get([withPassword(server.url()), ...SECRETS, ...identity]), FILE);
  for (const { headers } of server.requests) {
    expect(headers).toMatchObject({
      authorization: basic('ann:hush-password'),
      'x-token': 'hush-token',
      cookie: 'given=hush-cookie',
      referer: server.url('/page'),
      'user-agent': 'Tester/1',
    });
  }
});

test.for([
  ['p%40ss%3Aw%C3%B6rd', 'p@ss:wörd'],
  ['100%sure', '100%sure'],
])('the password %s in a link is sent as %s', async ([typed, meant], { rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  await assertSaved(rig, await rig.get([withPassword(server.url(), typed)]), SMALL_FILE);
  expect(server.requests[0].headers.authorization).toBe(basic(`ann:${meant}`));
  expect(server.requests[0].headers['user-agent']).toMatch(/sluice/i);
});

test.for([
  ['port', '127.0.0.1'],
  ['host', 'localhost'],
])('secrets do not follow a redirect to another %s, in any segment', async ([, host], { rig }) => {
  const target = await rig.serve(cutsFirstReply(serveFile(FILE, PACED)));
  const origin = await rig.serve(() => redirect(target.url().replace('127.0.0.1', host)));
  const identity = ['--referrer', origin.url('/page'), '--user-agent', 'Tester/1'];
  await assertSaved(rig, await rig.get([withPassword(origin.url()), ...SECRETS, ...identity]), FILE);
  for (const { headers } of target.requests) {
    expect(JSON.stringify(headers)).not.toMatch(/hush|authorization/);
    expect(headers).toMatchObject({ referer: origin.url('/page'), 'user-agent': 'Tester/1' });
  }
});

test('secrets follow a redirect within their origin', async ({ rig }) => {
  const guarded = demandsHeaders(serveFile(SMALL_FILE), { authorization: /^Basic/, 'x-token': /hush/, cookie: /hush/ });
  const server = await rig.serve(redirectsTimes(guarded, 1));
  await assertSaved(rig, await rig.get([withPassword(server.url()), ...SECRETS]), SMALL_FILE);
});

test("a redirect's cookie joins the user's on every segment, despite a malformed one", async ({ rig }) => {
  const cookies = ['=; ;;', 'foreign=1; Domain=elsewhere.invalid', 'ticket=42; Path=/; HttpOnly'];
  const server = await rig.serve(
    routes({
      '/enter': () => withHeaders(redirect('/file.bin'), { 'set-cookie': cookies }),
      '/file.bin': cutsFirstReply(serveFile(FILE, PACED)),
    }),
  );
  await assertSaved(rig, await rig.get([server.url('/enter'), '--cookie', 'given=1']), FILE);
  for (const { headers } of server.requests.filter(({ path }) => path === '/file.bin')) {
    expect(headers.cookie?.split('; ').sort()).toEqual(['given=1', 'ticket=42']);
  }
});

test('a redirect to the same link that sets a cookie is not a loop', async ({ rig }) => {
  const server = await rig.serve((request) =>
    request.headers.cookie
      ? serveFile(SMALL_FILE)(request)
      : withHeaders(redirect('/file.bin'), { 'set-cookie': 'a=1' }),
  );
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});

test("one download does not send another's cookies", async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE, { headers: { 'set-cookie': 'visit=1; Path=/' } }));
  assertExit(await rig.get([server.url('/a.bin'), server.url('/b.bin'), '--parallel', '1']), 0);
  expect(server.requests.map(({ headers }) => headers.cookie)).toEqual([undefined, undefined]);
});

test('no secret reaches the sidecar or the output', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  const paused = await rig.leaveUnfinished(server, [
    withPassword(server.url('/file.bin?key=signed-query')),
    ...SECRETS,
  ]);
  expect(readFileSync(rig.path('file.bin.part.sluice'), 'utf8')).not.toMatch(/hush|signed-query/);
  server.respond = () => ({ status: 401 });
  const failed = await rig.sluice(['get', '--dir', rig.dir, withPassword(server.url('/b.bin')), ...SECRETS]).done;
  assertExit(failed, 1);
  expect(paused.stdout + paused.stderr + failed.stdout + failed.stderr).not.toContain('hush');
});
