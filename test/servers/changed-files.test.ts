import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { type Content, contentOf, seededContent } from '../support/content.ts';
import { changesAfterFirstReply, cutsFirstReply } from '../support/faults/connections.ts';
import {
  alternatesVersions,
  hasConstantWeakEtag,
  hasEtagPerNode,
  hasNoValidators,
  hasOnlyDate,
  hasStrongEtag,
  ignoresIfRange,
  type ServerKind,
} from '../support/faults/validators.ts';
import { assertExit, assertNeverWrong, assertSaved, notesOf } from '../support/outcomes.ts';
import { type FileOptions, serveFile } from '../support/reply.ts';
import { receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SAME_SIZE_FILE, SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

const KINDS: [string, ServerKind][] = [
  ['a strong ETag', hasStrongEtag],
  ['an ETag but no If-Range', ignoresIfRange],
  ['a weak ETag that never changes', hasConstantWeakEtag],
  ['an ETag for each node', hasEtagPerNode],
  ['only a date', hasOnlyDate],
  ['no validators', hasNoValidators],
];

test.for(KINDS)('a file replaced between runs restarts and says why, given %s', async ([, kind], { rig }) => {
  const server = await rig.serve(kind(FILE));
  await rig.leaveUnfinished(server);
  server.respond = kind(SAME_SIZE_FILE);
  const result = await rig.get([server.url()]);
  await assertSaved(rig, result, SAME_SIZE_FILE);
  expect(notesOf(result)).toMatch(/chang|differ/i);
});

test.for(KINDS)('a file replaced during a run is not joined to the old one, given %s', async ([, kind], { rig }) => {
  const server = await rig.serve(changesAfterFirstReply(cutsFirstReply(kind(FILE)), kind(SAME_SIZE_FILE)));
  await assertSaved(rig, await rig.get([server.url()]), SAME_SIZE_FILE);
});

test.for<[string, Content]>([
  ['grew', seededContent(FILE.size + 1000, 'grown')],
  ['shrank to less than was received', SMALL_FILE],
  ['became empty', contentOf('')],
])('a file that %s under the same ETag and date is fetched afresh', async ([, replacement], { rig }) => {
  const options = { ...PACED, headers: { etag: '"stuck"' } };
  const server = await rig.serve(serveFile(FILE, options));
  await rig.leaveUnfinished(server);
  server.respond = serveFile(replacement, options);
  await assertSaved(rig, await rig.get([server.url()]), replacement);
});

test('a new ETag and date are believed although only one byte differs', async ({ rig }) => {
  const patched = FILE.read();
  patched[333_333] ^= 1;
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = serveFile(contentOf(patched), { headers: { 'last-modified': 'Wed, 06 Mar 2024 08:00:00 GMT' } });
  await assertSaved(rig, await rig.get([server.url()]), contentOf(patched));
});

test('without validators, a replacement that begins like the old file is noticed', async ({ rig }) => {
  const replacement = contentOf(Buffer.concat([FILE.read(0, 256 * KiB), SAME_SIZE_FILE.read(256 * KiB)]));
  const server = await rig.serve(hasNoValidators(FILE));
  await rig.leaveUnfinished(server);
  server.respond = hasNoValidators(replacement);
  await assertSaved(rig, await rig.get([server.url()]), replacement);
});

test('nodes that hold different versions never yield a mixture', async ({ rig }) => {
  const server = await rig.serve(alternatesVersions(FILE, SAME_SIZE_FILE));
  await assertNeverWrong(rig, await rig.get([server.url(), '--give-up', '5']), FILE, SAME_SIZE_FILE);
});

/** The worst luck that a sample can have: it always reaches the node that served the bytes where it starts. */
const staleInTheMiddle = (kind: ServerKind, options?: FileOptions) => (request) => {
  const share = (request.range?.start ?? 0) / FILE.size;
  return kind(share > 0.3 && share < 0.7 ? SAME_SIZE_FILE : FILE, options)(request);
};

test.for<[string, ServerKind]>([
  ['their own ETags', hasStrongEtag],
  ['no validators', hasNoValidators],
])(
  'nodes that each serve some ranges of another version never yield a mixture, given %s',
  async ([, kind], { rig }) => {
    const server = await rig.serve(staleInTheMiddle(kind));
    await assertSaved(rig, await rig.get([server.url()]), FILE);
  },
);

test("a stale node's piece is found out although the download was interrupted since", async ({ rig }) => {
  const server = await rig.serve(staleInTheMiddle(hasStrongEtag, { rate: 100 * KiB }));
  const run = rig.start([server.url()]);
  await waitFor('pieces from both nodes', () => receivedBy(run) > MiB);
  assertExit(await run.stop('SIGINT'), 130);
  server.respond = hasStrongEtag(FILE);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a file that is overwritten in place, under an open connection, is fetched afresh', async ({ rig }) => {
  let current = FILE;
  const inPlace = { size: FILE.size, read: (start, end) => current.read(start, end) };
  const server = await rig.serve((request) => {
    const headers = current === FILE ? {} : { 'last-modified': 'Wed, 06 Mar 2024 10:20:30 GMT' };
    return serveFile({ ...inPlace, version: current.version }, { rate: 2 * MiB, headers })(request);
  });
  const run = rig.start([server.url(), '--connections', '1']);
  await waitFor('the first bytes', () => server.bytesSent > 0);
  current = SAME_SIZE_FILE;
  await assertSaved(rig, await run.done, SAME_SIZE_FILE);
});
