import fc from 'fast-check';
import { expect } from 'vitest';
import { VerbatimUrl } from '../../common/verbatim-url.ts';
import { keyOf } from '../../main/cli/get/record-keys.ts';
import { makeCertificate } from '../support/certificates.ts';
import { assertExit } from '../support/outcomes.ts';
import { startTinyproxy } from '../support/programs/proxies.ts';
import { SEEDED } from '../support/properties.ts';
import { serveRaw } from '../support/raw-server.ts';
import { test } from '../support/rig-test.ts';

const TARGET = `//a/file.bin?name=UTF-8''it's&q="<a>"|^\`\\&kept=%27%2f%zz+`;
const FILE = 'HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello';

test.for(['directly', 'through a tunnel'])('queries and header names go as written %s', async (route, { rig }) => {
  const tls = makeCertificate(rig.root);
  const store = await serveRaw(rig, FILE, { tls });
  const front = await serveRaw(rig, `HTTP/1.1 302\r\nLocation: ${store.origin}${TARGET}\r\nContent-Length: 0\r\n\r\n`, {
    tls,
  });
  const proxy = route === 'directly' ? [] : ['--proxy', (await startTinyproxy(rig)).url()];
  const link = `${front.origin.replace('//', '//ann:hush@')}${TARGET}#part`;
  assertExit(await rig.get([link, '--ca', tls.caFile, '--header', 'x-api-key: 1', ...proxy]), 0);
  for (const { requests } of [front, store]) expect(requests[0].split('\r\n')[0]).toBe(`GET ${TARGET} HTTP/1.1`);
  expect(front.requests[0].match(/^[\w-]+(?=:)/gm)).toEqual(
    expect.arrayContaining(['Host', 'User-Agent', 'Accept-Encoding', 'Authorization', 'Range', 'X-API-Key']),
  );
});

test('an HTTP proxy is asked for the link as written', async ({ rig }) => {
  const proxy = await serveRaw(rig, FILE);
  assertExit(await rig.get([`http://files.invalid:81${TARGET}`, '--proxy', proxy.origin]), 0);
  expect(proxy.requests[0].split('\r\n')[0]).toBe(`GET http://files.invalid:81${TARGET} HTTP/1.1`);
});

test('partial data stored under an escaped query is still found', () => {
  expect(keyOf({ url: "http://a.invalid/?it's" })).toBe('http://a.invalid/?it%27s ');
});

test.for([
  ["?b'", "?b'"],
  ['#part', "?a'"],
  ['other', ''],
  ['?', '?'],
  ['?é b', '?%C3%A9%20b'],
])('the reference %s has the query %s', ([reference, search]) => {
  expect(VerbatimUrl.parse(reference, "http://a.invalid/?a'").search).toBe(search);
});

test('any query is fit for a request line, and means what URL takes it to mean', () => {
  const unit = fc.oneof(
    fc.constantFrom(...'\'"<>?#% \t\r\n\0\x7f$&\ud800'),
    fc.string({ unit: 'binary', maxLength: 2 }),
  );
  fc.assert(
    fc.property(fc.string({ unit }), fc.constantFrom(1, 1, 1, 500), (query, times) => {
      const link = `http://a.invalid/?${query.repeat(times)}`;
      const { href, search } = new VerbatimUrl(link);
      expect(search).toMatch(/^\?[!"$-~]*$/);
      expect(new URL(href).href).toBe(new URL(link).href);
      expect(new VerbatimUrl(href).href).toBe(href);
    }),
    SEEDED,
  );
});
