import { KiB, MiB } from '../../common/limits.ts';
import { type Content, contentOf, seededContent } from '../support/content.ts';
import { cutsFirstReply, stopsEveryReply } from '../support/faults/connections.ts';
import { refusesRanges } from '../support/faults/ranges.ts';
import { assertExit, assertFailed, assertFolder, assertSaved } from '../support/outcomes.ts';
import { partialReply, type Reply, serveFile, wholeReply } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

const EMPTY = contentOf('');
const withoutLength = (file: Content) => wholeReply(file, { headers: { 'content-length': undefined } });

test.for<[string, Content, Reply]>([
  ['a chunked body', FILE, withoutLength(FILE)],
  ['a body that ends when the connection closes', FILE, { ...wholeReply(FILE), unframed: true }],
  ['an empty 200', EMPTY, wholeReply(EMPTY)],
  ['an empty chunked body', EMPTY, withoutLength(EMPTY)],
  ['a 416 that states a size of zero', EMPTY, partialReply(EMPTY, 0, Infinity)],
])('%s is saved whole', async ([, file, reply], { rig }) => {
  const server = await rig.serve(() => reply);
  await assertSaved(rig, await rig.get([server.url()]), file);
});

test('an empty file behind a bare 416 is saved', async ({ rig }) => {
  const server = await rig.serve(refusesRanges(EMPTY, 416));
  await assertSaved(rig, await rig.get([server.url()]), EMPTY);
});

test('sizes on either side of a buffer boundary are saved whole', async ({ rig }) => {
  const sizes = [1, 2, 64 * KiB, MiB - 1, MiB, MiB + 1, 2 * MiB];
  const files = Object.fromEntries(sizes.map((size) => [`${size}.bin`, seededContent(size, size)]));
  const server = await rig.serve((request) => serveFile(files[request.path.slice(1)], PACED)(request));
  assertExit(await rig.get(sizes.map((size) => server.url(`/${size}.bin`))), 0);
  await assertFolder(rig, files);
});

test('a chunked body that is cut is fetched again, not taken for the whole file', async ({ rig }) => {
  const server = await rig.serve(cutsFirstReply(() => withoutLength(FILE)));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a range that ends when the connection closes is measured against its Content-Range', async ({ rig }) => {
  const server = await rig.serve(cutsFirstReply((request) => ({ ...serveFile(FILE)(request), unframed: true })));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a stream that can never get past the same point fails instead of looping', async ({ rig }) => {
  const server = await rig.serve(stopsEveryReply(() => wholeReply(FILE), { after: MiB, by: 'close' }));
  assertFailed(rig, await rig.get([server.url(), '--give-up', '2']));
});
