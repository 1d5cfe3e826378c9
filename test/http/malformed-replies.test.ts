import { expect } from 'vitest';
import { Network } from '../../main/net/network.ts';
import { makeCertificate } from '../support/certificates.ts';
import { MALFORMED, REFUSED, UNUSUAL } from '../support/faults/malformed-replies.ts';
import { startMicrosocks, startTinyproxy } from '../support/programs/proxies.ts';
import { fetchText, serveRaw } from '../support/raw-server.ts';
import { test } from '../support/rig-test.ts';
import { waitFor } from '../support/wait-for.ts';

const direct = () => new Network({ proxy: '' });
const VALID = 'HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello';

test.for(Object.entries(MALFORMED))(
  'a reply with %s is read, and its connection not reused',
  async ([, reply], { rig }) => {
    const [server, network] = [await serveRaw(rig, reply, { staysOpen: true }), direct()];
    expect(await fetchText(network, server.origin)).toMatchObject({ status: 200, text: 'hello' });
    expect(server.requests).toHaveLength(1);
    await new Promise(setImmediate);
    await fetchText(network, server.origin);
    expect(server.sockets).toHaveLength(2);
  },
);

test.for(Object.entries(UNUSUAL))('a reply with %s is read', async ([, reply], { rig }) => {
  const { origin } = await serveRaw(rig, reply);
  expect(await fetchText(direct(), origin)).toMatchObject({ status: 200, text: 'hello' });
});

test.for(Object.entries(REFUSED))('a reply with %s is refused', async ([, reply], { rig }) => {
  const { origin } = await serveRaw(rig, reply);
  await expect(fetchText(direct(), origin)).rejects.toMatchObject({ code: expect.stringMatching(/bad-reply|network/) });
});

test('a valid reply keeps its connection, until the server sends something unasked', async ({ rig }) => {
  const [server, network] = [await serveRaw(rig, VALID, { staysOpen: true }), direct()];
  for (let i = 0; i < 3; i++) {
    await fetchText(network, server.origin);
    await new Promise(setImmediate);
  }
  expect(server.sockets).toHaveLength(1);
  server.sockets[0].write('late surplus');
  await waitFor('the connection to close', () => server.sockets[0].destroyed);
  expect((await fetchText(network, server.origin)).text).toBe('hello');
});

test('mended headers keep their meaning', async ({ rig }) => {
  const range = 'Content-Range: bytes 0-4/9\n';
  const { origin } = await serveRaw(rig, `HTTP/1.1 302\nLocation : /a\x01\nX: a\n  \xc3\xa0\n${range}${range}`);
  expect((await fetchText(direct(), origin)).headers).toEqual({
    location: '/a%01',
    x: 'a \xc3\xa0',
    'content-range': 'bytes 0-4/9',
  });
});

test('the same holds over TLS and through proxies', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const [http, socks] = [(await startTinyproxy(rig)).url(), (await startMicrosocks(rig)).url()];
  const sloppy = 'ICY 200\nContent-Length: 5, 5\njunk\n\nhello, surplus';
  const [plain, secure] = [await serveRaw(rig, sloppy), await serveRaw(rig, sloppy, { tls })];
  const routes = [
    ['', secure.origin],
    [http, secure.origin],
    [socks, secure.origin],
    [socks, plain.origin],
    [plain.origin, 'http://files.invalid/'],
  ];
  for (const [proxy, link] of routes) {
    expect((await fetchText(new Network({ proxy, caFile: tls.caFile }), link)).text).toBe('hello');
  }
});
