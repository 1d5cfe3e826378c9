import { expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { changesAfterFirstReply, cutsFirstReply, refusesAtFirst } from '../support/faults/connections.ts';
import { emptyPage, jsonErrorPage, SIGN_IN_HTML, signInPage, untypedPage } from '../support/faults/pages.ts';
import { assertDataKept, assertFailed, assertResumed, assertSaved } from '../support/outcomes.ts';
import { type Reply, type Responder, redirect, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

test.for<[string, Reply]>([
  ['a sign-in page', signInPage()],
  ['a sign-in page as long as the file', signInPage(FILE.size)],
  ['a JSON error', jsonErrorPage()],
  ['a page without a type', untypedPage()],
  ['an empty body', emptyPage()],
])('%s sent once with status 200 in mid-download stays out of the file', async ([, errorPage], { rig }) => {
  const honest = serveFile(FILE, PACED);
  const server = await rig.serve(changesAfterFirstReply(cutsFirstReply(honest), refusesAtFirst(honest, [errorPage])));
  await assertSaved(rig, await rig.get([server.url(), '--connections', '1']), FILE);
});

const redirectsToSignIn: Responder = ({ path }) => (path === '/login' ? signInPage() : redirect('/login'));
const servesPageInRanges = serveFile(contentOf(SIGN_IN_HTML), { headers: { 'content-type': 'text/html' } });

test.for<[string, Responder]>([
  ['a sign-in page', () => signInPage()],
  ['a JSON error with status 200', () => jsonErrorPage()],
  ['a redirect to a sign-in page', redirectsToSignIn],
  ['a static page that honours ranges', servesPageInRanges],
  ['403', () => ({ status: 403 })],
])('a link that now gives %s is reported expired, and its data serves later', async ([, expired], { rig }) => {
  const server = await rig.serve(serveFile(FILE, PACED));
  await rig.leaveUnfinished(server);
  server.respond = expired;
  assertFailed(rig, await rig.get([server.url()]), 'link-expired');
  assertDataKept(rig);
  const asked = server.requests.splice(0).map(({ at }) => at);
  expect(Math.max(...asked) - Math.min(...asked)).toBeLessThan(25_000);

  server.respond = serveFile(FILE, PACED);
  await assertSaved(rig, await rig.get([server.url()]), FILE);
  assertResumed(server, FILE);
});

test('a sign-in page is not saved under the name of an archive', async ({ rig }) => {
  const server = await rig.serve(() => signInPage());
  assertFailed(rig, await rig.get([server.url('/release.zip')]), 'web-page', 'link-expired');
});

test('a web page that was asked for is saved, in ranges too', async ({ rig }) => {
  const book = contentOf(SIGN_IN_HTML.repeat(40_000));
  const server = await rig.serve(cutsFirstReply(serveFile(book, { headers: { 'content-type': 'text/html' } })));
  await assertSaved(rig, await rig.get([server.url('/book.html')]), book, 'book.html');
});

test('an attachment that is wrongly typed as HTML is saved', async ({ rig }) => {
  const headers = { 'content-type': 'text/html', 'content-disposition': 'attachment; filename=release.zip' };
  const server = await rig.serve(cutsFirstReply(serveFile(FILE, { headers })));
  await assertSaved(rig, await rig.get([server.url('/get.php')]), FILE, 'release.zip');
});
