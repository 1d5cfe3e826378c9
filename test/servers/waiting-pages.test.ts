import fc from 'fast-check';
import { expect } from 'vitest';
import { parseRefresh } from '../../main/engine/transports/http/waiting-pages.ts';
import { contentOf } from '../support/content.ts';
import { failsFor } from '../support/faults/connections.ts';
import { page } from '../support/faults/pages.ts';
import { expiresSignedLinks } from '../support/faults/redirects.ts';
import { assertFailed, assertResumed, assertSaved } from '../support/outcomes.ts';
import { SEEDED } from '../support/properties.ts';
import { type Reply, routes, serveFile, withHeaders } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';

const html = (head = '') => `<!DOCTYPE html><html><head>${head}</head><body>Starting shortly.</body></html>`;
const meta = (content: string) => html(`<meta http-equiv="refresh" content="${content}">`);
const staticPage = (text: string) => serveFile(contentOf(text), { headers: { 'content-type': 'text/html' } });

test.for<[string, Reply]>([
  ['a meta refresh', page(meta('1; url=/file.bin?a=1&amp;b=2'), 'text/html')],
  ['a Refresh header', withHeaders(page(html(), 'text/html'), { refresh: '0;URL=/file.bin?a=1&b=2' })],
  [
    'a refresh in loose form',
    page(html(`<noscript><META CONTENT="0, 'file.bin?a=1&b=2'" HTTP-EQUIV=Refresh></noscript>`), 'text/html'),
  ],
])('%s is followed to the file', async ([, waiting], { rig }) => {
  const server = await rig.serve((request) =>
    request.path === '/file.bin?a=1&b=2' ? serveFile(FILE, PACED)(request) : waiting,
  );
  await assertSaved(rig, await rig.get([server.url('/thanks')]), FILE);
  expect(server.requests.filter(({ path }) => path === '/thanks')).toHaveLength(1);
  expect(server.requests.at(-1).headers.referer).toBe(server.url('/thanks'));
});

test('a page that reloads itself until the file is ready is waited out', async ({ rig }) => {
  const server = await rig.serve(failsFor(1500, () => page(meta('1'), 'text/html'), serveFile(FILE)));
  await assertSaved(rig, await rig.get([server.url()]), FILE);
});

test('a download behind a static waiting page resumes, and renews its signed link', async ({ rig }) => {
  const signed = expiresSignedLinks(serveFile(FILE, PACED), 2, { status: 403 });
  const waiting = staticPage(meta('0; url=/file.bin'));
  const server = await rig.serve((request) => (request.path === '/thanks.html' ? waiting : signed)(request));
  await rig.leaveUnfinished(server, [server.url('/thanks.html')]);
  await assertSaved(rig, await rig.get([server.url('/thanks.html')]), FILE);
  assertResumed(server, FILE);
});

test.for([
  ['leads to another page', meta('0; url=/other.html'), []],
  ['renews itself as news do', meta('300'), []],
  ['has its refresh in a comment', html('<!-- <meta http-equiv="refresh" content="0; url=/file.bin"> -->'), []],
  ['leads to a local file', meta('0; url=file:///etc/passwd'), []],
  ['is asked for by name', meta('0; url=/file.bin'), ['--out', 'page.html']],
])('a page that %s is saved as it is', async ([, text, flags], { rig }) => {
  const server = await rig.serve(
    routes({ '/page.html': staticPage(text), '/other.html': staticPage(html()), '/file.bin': serveFile(FILE) }),
  );
  await assertSaved(rig, await rig.get([server.url('/page.html'), ...flags]), contentOf(text), 'page.html');
});

test('a waiting page is not saved in the place of a file that is gone', async ({ rig }) => {
  const server = await rig.serve(routes({ '/thanks': staticPage(meta('0; url=/gone.zip')) }));
  assertFailed(rig, await rig.get([server.url('/thanks')]), 'not-found');
});

test("a refresh to another origin carries none of the user's secrets", async ({ rig }) => {
  const store = await rig.serve(serveFile(FILE));
  const server = await rig.serve(staticPage(meta(`0; url=${store.url()}`)));
  await assertSaved(rig, await rig.get([server.url('/thanks?key=hush'), '--header', 'Authorization: hush']), FILE);
  expect(JSON.stringify(store.requests)).not.toContain('hush');
});

test('no refresh value makes the parser throw, or leads anywhere but to HTTP', () => {
  const piece = fc.oneof(
    fc.constantFrom('5', ';', ' ', 'url=', '"', "'", 'file:', '//', '.', 'x'.repeat(20_000)),
    fc.string(),
  );
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(parseRefresh(pieces.join(''), new URL('http://a.test/'))?.url.protocol ?? 'http:').toMatch(/^https?:$/);
    }),
    SEEDED,
  );
});
