import { createHash } from 'node:crypto';
import { expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { assertExit } from '../support/outcomes.ts';
import { wholeReply } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';

const sum = (text) => createHash('sha256').update(text).digest('hex');
const site =
  (files) =>
  ({ path }) =>
    path in files ? wholeReply(contentOf(files[path])) : { status: 404 };

test('one list is fetched once, and checks each link by its own entry', async ({ rig }) => {
  const sums = `${sum('A')} *a b.iso\n${sum('B')}  ./x/b.iso\n${sum('other')}  y/b.iso\n${sum('C')}  c.iso\n`;
  const server = await rig.serve(site({ '/SHA256SUMS': sums, '/a%20b.iso': 'A', '/x/b.iso': 'B', '/c.iso': 'bad' }));
  const links = ['/a%20b.iso', '/x/b.iso', '/c.iso'].map((path) => server.url(path));
  const result = await rig.get([...links, '--checksum', server.url('/SHA256SUMS'), '--header', 'X-Key: k']);
  assertExit(result, 1);
  expect(result.stdout).toContain('checksum-mismatch');
  expect(rig.files().filter((name) => name.endsWith('.iso'))).toEqual(['a b.iso', 'b.iso']);
  expect(server.requests.filter(({ path }) => path === '/SHA256SUMS').map(({ headers }) => headers['x-key'])).toEqual([
    'k',
  ]);
});

test("a list on another site gets none of the download's credentials, and may be a bare hash", async ({ rig }) => {
  const server = await rig.serve(site({ '/get': 'A' }));
  const other = await rig.serve(site({ '/a.iso.sha256': `${sum('A')}\n` }));
  const link = server.url('/get').replace('//', '//user:secret@');
  assertExit(await rig.get([link, '--checksum', other.url('/a.iso.sha256'), '--cookie', 'id=secret']), 0);
  expect(other.requests.map(({ headers }) => [headers.authorization, headers.cookie])).toEqual([
    [undefined, undefined],
  ]);
});

test.for([
  ['no entry', `${sum('A')}  other.iso`, /has no entry for a\.iso/],
  ['two entries', `${sum('A')}  x/a.iso\n${sum('B')}  y/a.iso`, /several files named a\.iso/],
  ['a page', '<html>Sign in</html>', /holds no SHA-256/],
  ['no list', undefined, /could not be read.*404/],
])('%s is an error, and nothing is downloaded', async ([, sums, message], { rig }) => {
  const server = await rig.serve(site({ '/a.iso': 'A', ...(sums && { '/SUMS': sums }) }));
  const result = await rig.get([server.url('/a.iso'), '--checksum', server.url('/SUMS')]);
  assertExit(result, 2);
  expect(result.stdout + result.stderr).toMatch(message);
  expect(rig.files()).toEqual([]);
});
