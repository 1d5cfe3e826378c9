import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB, MAX_HEADER_BYTES, MAX_REDIRECTS } from '../../common/limits.ts';
import { changesAfterFirstReply } from '../support/faults/connections.ts';
import { redirectsTimes } from '../support/faults/redirects.ts';
import { assertFailed, assertSaved } from '../support/outcomes.ts';
import { type Responder, redirect, routes, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';

const asLatin1 = (text: string) => Buffer.from(text).toString('latin1');

test('every redirect status is followed, with the range', async ({ rig }) => {
  const server = await rig.serve(
    routes({
      '/1': () => redirect('/2', 301),
      '/2': () => redirect('deep/3', 302),
      '/deep/3': () => redirect('../4', 303),
      '/4': ({ headers }) => redirect(`//${headers.host}/5`, 307),
      '/5': () => redirect('/file.bin#fragment', 308),
      '/file.bin': serveFile(SMALL_FILE),
    }),
  );
  await assertSaved(rig, await rig.get([server.url('/1')]), SMALL_FILE);
  expect(server.requests.at(-1)?.headers.range).toBe('bytes=0-');
});

test.for([
  ['raw UTF-8', asLatin1('/café/日本'), '/caf%C3%A9/%E6%97%A5%E6%9C%AC'],
  ['a raw byte that is not UTF-8', '/caf\xe9?q=\xff', '/caf%E9?q=%FF'],
  ['a space', '/two words', '/two%20words'],
  ['escapes that a signature covers', '/a%2Fb%2bc%25?sig=x%2B%3d+y', '/a%2Fb%2bc%25?sig=x%2B%3d+y'],
  ['an escape that is not UTF-8', '/caf%E9', '/caf%E9'],
  ['a stray percent sign', '/100%/x', '/100%/x'],
])('a Location with %s reaches the server as it meant', async ([, location, expected], { rig }) => {
  const server = await rig.serve(changesAfterFirstReply(() => redirect(location), serveFile(SMALL_FILE)));
  await assertSaved(rig, await rig.get([server.url(), '--out', 'file.bin']), SMALL_FILE);
  expect(server.requests[1].path).toBe(expected);
});

test('redirects are followed up to the limit', async ({ rig }) => {
  const server = await rig.serve(redirectsTimes(serveFile(SMALL_FILE), MAX_REDIRECTS));
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});

test.for<[string, Responder]>([
  ['one redirect too many', redirectsTimes(serveFile(SMALL_FILE), MAX_REDIRECTS + 1)],
  ['a redirect loop', () => redirect('/file.bin')],
  ['a redirect without a Location', () => ({ status: 302 })],
  ['a Location that is no URL', () => redirect('http://[')],
])('%s is refused', async ([, faulty], { rig }) => {
  const server = await rig.serve(faulty);
  assertFailed(rig, await rig.get([server.url()]), 'bad-redirect', 'limit-exceeded', 'http-error');
});

test('a redirect to a local file is refused', async ({ rig }) => {
  const local = join(rig.root, 'private.txt');
  writeFileSync(local, 'private');
  const server = await rig.serve(() => redirect(`file://${local}`));
  assertFailed(rig, await rig.get([server.url()]), 'bad-redirect', 'unsupported');
});

test('headers are accepted up to their limit and refused past it', async ({ rig }) => {
  const padded = (bytes: number) => serveFile(SMALL_FILE, { headers: { 'x-padding': 'x'.repeat(bytes) } });
  const server = await rig.serve(padded(MAX_HEADER_BYTES + KiB));
  assertFailed(rig, await rig.get([server.url()]), 'limit-exceeded');
  server.respond = padded(MAX_HEADER_BYTES - 2 * KiB);
  await assertSaved(rig, await rig.get([server.url()]), SMALL_FILE);
});
