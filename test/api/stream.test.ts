import { gzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { contentOf, seededContent } from '../support/content.ts';
import { startSshd } from '../support/programs/sshd.ts';
import { startVsftpd } from '../support/programs/vsftpd.ts';
import { serveFile, wholeReply, withHeaders } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { TOKEN } from '../support/serve.ts';
import { waitFor } from '../support/wait-for.ts';
import { put } from '../transports/conformance.ts';
import { rawGet, serve } from './serve-rig.ts';

const AUTH = { authorization: `Bearer ${TOKEN}` };
/** At this rate no connection gets far into `LARGE`, so only a seek can bring its later bytes. */
const TRICKLE = { rate: 128 * KiB };
const LARGE = seededContent(256 * MiB);
const SMALL = seededContent(384 * KiB);
const FAR = 171 * MiB + 13;

async function streaming(rig, env = {}) {
  const served = await serve(rig, [], TOKEN, env);
  const urlOf = (id, query = '') => `${served.url}/api/v1/downloads/${id}/stream${query}`;
  const get = (id, range?, { query = '', headers = {}, method = 'GET' } = {}) =>
    fetch(urlOf(id, query), { method, headers: { ...AUTH, ...(range && { range: `bytes=${range}` }), ...headers } });
  const details = async (id) => (await served.api('GET', `/downloads/${id}/details`)).body.data;
  async function started(link, options = {}) {
    const id = await served.add(link, options);
    await waitFor('the first bytes', async () => (await details(id)).download.received > 0);
    return id;
  }
  return { ...served, urlOf, get, details, started };
}

const bytesOf = async (reply: Response) => Buffer.from(await reply.arrayBuffer());
async function expectBytes(reply: Response, expected: Buffer) {
  expect((await bytesOf(reply)).equals(expected)).toBe(true);
}

const oneAtATime = (respond) => (request) => (request.othersOpen > 0 ? { status: 503 } : respond(request));

for (const [title, options, limitServer] of [
  ['with several connections', {}],
  ['with one connection only', { connections: 1 }],
  ['under a speed limit', { speedLimit: 100 * KiB }],
  ['on a server that allows one connection', {}, oneAtATime],
] as const) {
  test(`a read moves the download to its place ${title}`, async ({ rig }) => {
    const respond = serveFile(LARGE, TRICKLE);
    const server = await rig.serve(limitServer?.(respond) ?? respond);
    const { get, started, details } = await streaming(rig);
    const id = await started(server.url('/film.mp4'), options);
    for (const start of [FAR, 33 * MiB + 7]) {
      const end = start + 96 * KiB;
      const reply = await get(id, `${start}-${end - 1}`);
      expect([reply.status, reply.headers.get('content-range')]).toEqual([
        206,
        `bytes ${start}-${end - 1}/${LARGE.size}`,
      ]);
      await expectBytes(reply, LARGE.read(start, end));
      expect(server.requests.map(({ range }) => range?.start)).toContain(start);
    }
    await expectBytes(await get(id, '-1000'), LARGE.read(LARGE.size - 1000));
    expect((await details(id)).download.status).toBe('active');
  });
}

test('a far server is asked for a few bytes beside the first request, unless only one connection is allowed', async ({
  rig,
}) => {
  const respond = serveFile(LARGE, TRICKLE);
  const server = await rig.serve((request) => ({ ...respond(request), delayMs: 30 }));
  const rangesOf = (name) => server.requests.filter(({ path }) => path === name).map(({ range }) => range);
  const { started } = await streaming(rig);
  await started(server.url('/single.mp4'), { connections: 1 });
  await started(server.url('/film.mp4'));
  await waitFor('a second request', () => rangesOf('/film.mp4').length > 1);
  expect(rangesOf('/film.mp4')).toContainEqual({ start: LARGE.size - 4 * KiB, end: LARGE.size });
  expect(rangesOf('/single.mp4')).toHaveLength(1);
});

test.for([
  ['FTP', startVsftpd],
  ['SFTP', startSshd],
] as const)('a read moves an %s download too', async ([, startSite], { rig }) => {
  const site = await startSite(rig);
  const content = seededContent(32 * MiB);
  put(site, 'film.mp4', content);
  const { get, started, details } = await streaming(rig, 'env' in site ? site.env : {});
  const id = await started(site.url('film.mp4'), { connections: 1, speedLimit: 100 * KiB });
  await expectBytes(await get(id, `${20 * MiB}-${20 * MiB + 999}`), content.read(20 * MiB, 20 * MiB + 1000));
  expect((await details(id)).ranges.map(([start]) => start)).toContain(20 * MiB);
});

test('connections gather ahead of a reader, and spread out again when it leaves', async ({ rig }) => {
  const server = await rig.serve(serveFile(LARGE, TRICKLE));
  const { urlOf, started, details } = await streaming(rig);
  const id = await started(server.url());
  const positions = async () => (await details(id)).connections.map(({ position }) => position);
  const isAhead = (position) => position >= FAR && position < FAR + 32 * MiB;
  await waitFor('several connections', async () => (await positions()).length > 2);

  const reader = (await rawGet(urlOf(id), { ...AUTH, range: `bytes=${FAR}-` })).on('error', () => {}).resume();
  await waitFor('all of them to work ahead of the reader', async () => {
    const now = await positions();
    return now.length > 2 && now.every(isAhead);
  });
  reader.destroy();
  await waitFor('one to work elsewhere', async () => !(await positions()).every(isAhead));
});

test('a read spans the moment of finishing, and ranges work before and after', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL, TRICKLE));
  const { get, started, until } = await streaming(rig);
  const id = await started(server.url('/page.html'), { connections: 1 });
  async function checkRanges() {
    const head = await get(id, undefined, { method: 'HEAD' });
    expect(Object.fromEntries(head.headers)).toMatchObject({
      'content-length': String(SMALL.size),
      'accept-ranges': 'bytes',
      'content-type': 'application/octet-stream',
      'content-disposition': 'attachment; filename="page.html"',
      'x-content-type-options': 'nosniff',
    });
    const past = await get(id, `${SMALL.size}-`);
    expect([past.status, past.headers.get('content-range')]).toEqual([416, `bytes */${SMALL.size}`]);
    await expectBytes(await get(id, '5-9', { headers: { 'if-range': head.headers.get('etag') } }), SMALL.read(5, 10));
    expect((await get(id, '5-9', { method: 'HEAD', headers: { 'if-range': '"other"' } })).status).toBe(200);
    return head.headers.get('etag');
  }
  const etag = await checkRanges();
  await expectBytes(await get(id), SMALL.read());
  await until(id, 'completed');
  expect(await checkRanges()).toBe(etag);
  await expectBytes(await get(id, '1000-99999999999999999999999'), SMALL.read(1000));
});

test('a read starts a queued download, leaves a paused one paused, and needs the token', async ({ rig }) => {
  const server = await rig.serve(serveFile(LARGE, TRICKLE));
  const { api, add, get, urlOf, started, details } = await streaming(rig);
  await api('PATCH', '/settings', { parallel: 1 });
  const first = await started(server.url('/first'));
  const second = await add(server.url('/second'));
  expect((await details(second)).download.status).toBe('queued');
  await expectBytes(await get(second, `${FAR}-${FAR + 99}`), LARGE.read(FAR, FAR + 100));

  const open = await get(first, `${FAR}-${FAR + 400 * KiB - 1}`);
  await api('POST', `/downloads/${first}/pause`);
  await expectBytes(await get(first, '0-99'), LARGE.read(0, 100));
  expect((await get(first, `${FAR + 7 * MiB}-`)).status).toBe(409);
  expect((await details(first)).download.status).toBe('paused');
  await api('POST', `/downloads/${first}/resume`);
  await expectBytes(open, LARGE.read(FAR, FAR + 400 * KiB));

  expect((await fetch(urlOf(first))).status).toBe(401);
  expect((await get(first, '0-1', { headers: { origin: 'http://localhost:1' } })).status).toBe(403);
  expect((await get('unknown')).status).toBe(404);
  const cut = await get(first, '0-');
  await api('POST', `/downloads/${first}/cancel`);
  await expect(bytesOf(cut)).rejects.toThrow();
  expect((await get(first)).status).toBe(409);
});

/** Changes the file under a reader, and returns once the stream has been cut with only old bytes in it. */
async function changeWhileReading(rig, headers) {
  const server = await rig.serve(serveFile(LARGE, TRICKLE));
  const { get, urlOf, started, details } = await streaming(rig);
  const id = await started(server.url(), { connections: 1 });
  const reader = await rawGet(urlOf(id, '?player=one'), AUTH);
  const chunks = [];
  const cut = new Promise((resolve) => reader.on('data', (chunk) => chunks.push(chunk)).on('error', resolve));
  const next = seededContent(LARGE.size, 2);
  server.respond = serveFile(next, { rate: MiB, headers });
  server.dropConnections();
  await cut;
  const received = Buffer.concat(chunks);
  expect(received.equals(LARGE.read(0, received.length))).toBe(true);
  expect((await (await get(id, '0-9', { query: '?player=one' })).json()).error.code).toBe('file-changed');
  return { get, details, id, next };
}

test('a new version of the file ends the stream, and its player is refused', async ({ rig }) => {
  const { get, id, next } = await changeWhileReading(rig, { 'last-modified': 'Wed, 06 Mar 2024 10:20:30 GMT' });
  await expectBytes(await get(id, '0-9'), next.read(0, 10));
});

test('bytes that came under another ETag end the stream, and are held back', async ({ rig }) => {
  const { get, details, id } = await changeWhileReading(rig, {});
  const reply = await get(id, '0-');
  const chunks = [];
  reply.body.pipeTo(new WritableStream({ write: (chunk) => void chunks.push(chunk) })).catch(() => {});
  const before = (await details(id)).download.received;
  await waitFor(
    'more to arrive',
    async () => chunks.length > 0 && (await details(id)).download.received > before + MiB,
  );
  const received = Buffer.concat(chunks);
  expect(received.equals(LARGE.read(0, received.length))).toBe(true);
});

test('where the download cannot move, a read waits for the right bytes', async ({ rig }) => {
  const plain = withHeaders(wholeReply(SMALL, TRICKLE), { 'accept-ranges': undefined });
  const packed = contentOf(gzipSync(SMALL.read()));
  function worksOnce(refusal) {
    let answers = 0;
    return (request) => (answers++ > 0 ? refusal : serveFile(SMALL, TRICKLE)(request));
  }
  const replies = {
    '/no-ranges': () => plain,
    '/no-size': () => withHeaders(plain, { 'content-length': undefined }),
    '/packed': () =>
      withHeaders(wholeReply(packed, TRICKLE), { 'content-encoding': 'gzip', 'accept-ranges': undefined }),
    '/once': worksOnce({ status: 410 }),
    '/once-then-reset': worksOnce({ status: 200, stop: { after: 'request', by: 'reset' } }),
  };
  const server = await rig.serve((request) => replies[request.path](request));
  const { api, get, started, until } = await streaming(rig);
  await api('PATCH', '/settings', { parallel: 5 });
  const reads = Object.keys(replies).map(async (path) => {
    const id = await started(server.url(path));
    await Promise.all([
      get(id, '300000-300099').then((reply) => expectBytes(reply, SMALL.read(300_000, 300_100))),
      get(id, '-100').then((reply) => expectBytes(reply, SMALL.read(SMALL.size - 100))),
      get(id, '0-').then((reply) => expectBytes(reply, SMALL.read())),
    ]);
    await until(id, 'completed');
  });
  await Promise.all(reads);
});
