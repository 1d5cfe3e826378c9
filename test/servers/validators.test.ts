import {
  hasEtagPerNode,
  hasNewDateEachTime,
  hasNoValidators,
  hasOnlyDate,
  hasUnquotedEtag,
  hasWeakEtag,
  type ServerKind,
  takesOnlyDatesInIfRange,
} from '../support/faults/validators.ts';
import { assertResumed, assertSaved } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

test.for<[string, ServerKind]>([
  ['a weak ETag', hasWeakEtag],
  ['an unquoted ETag', hasUnquotedEtag],
  ['an ETag for each node', hasEtagPerNode],
  ['only a date', hasOnlyDate],
  ['a new date on every reply', hasNewDateEachTime],
  ['an If-Range that takes only dates', takesOnlyDatesInIfRange],
  ['no validators', hasNoValidators],
])('an unchanged file keeps its progress, given %s', async ([, kind], { rig }) => {
  const server = await rig.serve(kind(FILE));
  await rig.leaveUnfinished(server);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('progress is kept when the same bytes come back under another ETag', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = serveFile(FILE, { ...PACED, headers: { etag: '"moved-to-another-disk"' } });
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});
