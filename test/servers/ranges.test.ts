import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { cutsFirstReply } from '../support/faults/connections.ts';
import {
  appendsJunkToRanges,
  endsRangesEarly,
  hidesRangeSupport,
  hidesTotal,
  honoursOnlyRangesFromZero,
  honoursRangesOnSomeNodes,
  ignoresRangeEnds,
  ignoresRanges,
  labelsLaterRanges,
  labelsSlicesAs200,
  omitsContentRange,
  omitsRangeLength,
  refusesRanges,
  roundsRangesDown,
  sendsWholeFileAsBare206,
  shortensRanges,
  startsEveryRangeAtZero,
  startsRangesLate,
  wrapsLaterRangesInMultipart,
} from '../support/faults/ranges.ts';
import { assertNeverWrong, assertResumed, assertSaved, notesOf } from '../support/outcomes.ts';
import { type Responder, serveFile, wholeReply, withHeaders } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

test.for<[string, Responder]>([
  ['advertises ranges and ignores them', ignoresRanges(FILE)],
  ['honours only a range from zero', honoursOnlyRangesFromZero(FILE)],
  ['honours ranges on every other node', honoursRangesOnSomeNodes(FILE)],
  ['honours ranges without advertising them', hidesRangeSupport(FILE)],
  ['refuses any range with 400', refusesRanges(FILE, 400)],
  ['refuses any range with 403', refusesRanges(FILE, 403)],
  ['refuses any range with 404', refusesRanges(FILE, 404)],
  ['refuses any range with 500', refusesRanges(FILE, 500)],
  ['refuses any range with 416', refusesRanges(FILE, 416)],
  ['refuses any range with 501', refusesRanges(FILE, 501)],
  ['starts a range before the byte asked for', roundsRangesDown(FILE)],
  ['sends less of a range than was asked', shortensRanges(FILE)],
  ['sends every range to the end of the file', ignoresRangeEnds(FILE)],
  ['answers every range with a 206 from zero', startsEveryRangeAtZero(FILE)],
  ['sends ranges without a length', omitsRangeLength(FILE)],
  ['sends ranges without Content-Range', omitsContentRange(FILE)],
  ['sends the whole file as a 206 without Content-Range', sendsWholeFileAsBare206(FILE)],
  ['sends a malformed Content-Range', labelsLaterRanges(FILE, () => 'bytes 900-100/oops')],
  ['sends short ranges of an unstated total', hidesTotal(FILE)],
  ['ends a chunked range early in good form', endsRangesEarly(FILE)],
  ['wraps a single range in multipart', wrapsLaterRangesInMultipart(FILE)],
])('a cut download completes from a server that %s', async ([, faulty], { rig }) => {
  const server = await rig.serve(cutsFirstReply(faulty));
  await assertSaved(rig, await rig.get([server.url(), '--give-up', '15']), FILE);
  expect(server.requests.length).toBeGreaterThan(1);
});

test.for<[string, Responder]>([
  ['starts a range after the byte asked for', startsRangesLate(FILE)],
  ['sends a slice with status 200', labelsSlicesAs200(FILE)],
  ['sends more than its Content-Range covers', appendsJunkToRanges(FILE)],
  ['states another total in later ranges', labelsLaterRanges(FILE, (honest) => `${honest}0`)],
])('no wrong file comes from a server that %s', async ([, faulty], { rig }) => {
  const server = await rig.serve(cutsFirstReply(faulty));
  await assertNeverWrong(rig, await rig.get([server.url(), '--give-up', '4']), FILE);
});

test('the user is told when a server cannot resume', async ({ rig }) => {
  const server = await rig.serve(() => wholeReply(FILE, { headers: { 'accept-ranges': undefined } }));
  const result = await rig.get([server.url()]);
  await assertSaved(rig, result, FILE);
  expect(notesOf(result)).toMatch(/resum/i);
});

test('a download completes when range support was lost between runs', async ({ rig }) => {
  const server = await rig.serve(serveFile(FILE));
  await rig.leaveUnfinished(server);
  server.respond = ignoresRanges(FILE);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('an interrupted single stream leaves no tail behind a shorter replacement', async ({ rig }) => {
  const server = await rig.serve(ignoresRanges(FILE));
  await rig.leaveUnfinished(server);
  const shorter = seededContent(300 * KiB);
  server.respond = ignoresRanges(shorter);
  await assertSaved(rig, await rig.get([server.url()]), shorter);
});

const hidesEveryLength: Responder = (request) =>
  withHeaders(hidesTotal(FILE, serveFile(FILE, PACED))(request), { 'content-length': undefined });

test.for<[string, Responder]>([
  ['its ranges', hidesTotal(FILE, serveFile(FILE, PACED))],
  ['any reply', hidesEveryLength],
])('a download resumes although the total is not stated in %s', async ([, respond], { rig }) => {
  const server = await rig.serve(respond);
  await rig.leaveUnfinished(server);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});
