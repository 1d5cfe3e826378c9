import { once } from 'node:events';
import { createServer } from 'node:net';
import { expect } from 'vitest';
import { request } from '../../main/net/http/request.ts';
import { Network } from '../../main/net/network.ts';
import { makeCertificate } from '../support/certificates.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { waitFor } from '../support/wait-for.ts';

async function bodyOf(network, url, headers = {}) {
  const reply = await request(network, url, { headers, signal: new AbortController().signal });
  return reply.body.read(SMALL_FILE.size);
}

test('a request takes the socket that was opened for it', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const [network, url] = [new Network({ proxy: '' }), new URL(server.url())];
  await network.connectEarly(url);
  await waitFor('the connection', () => server.connections === 1);
  expect(await bodyOf(network, url)).toEqual(SMALL_FILE.read());
  expect(server.connections).toBe(1);
});

test.for([
  ['closes', (socket) => socket.end()],
  ['resets', (socket) => socket.resetAndDestroy()],
  ['answers unasked on', (socket) => socket.write('HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nwr')],
])('a socket that the server %s is not used', async ([, spoil], { rig }) => {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  rig.defer(() => server.close());
  const [network, url] = [new Network({ proxy: '' }), new URL(`http://127.0.0.1:${server.address().port}/`)];
  const accepted = once(server, 'connection');
  await network.connectEarly(url);
  const [early] = await accepted;
  spoil(early.resume());
  await once(early, 'close');
  server.on('connection', (socket) =>
    socket.once('data', () => socket.end('HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nright')),
  );
  await new Promise((resolve) => setImmediate(() => setImmediate(resolve)));
  expect(String(await bodyOf(network, url))).toBe('right');
});

test('a socket verified for one name serves no request for another', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const server = await rig.serve(serveFile(SMALL_FILE), { tls });
  const [network, url] = [new Network({ proxy: '', caFile: tls.caFile }), new URL(server.url())];
  await network.connectEarly(url);
  await expect(bodyOf(network, url, { host: 'other.invalid' })).rejects.toMatchObject({ code: 'certificate' });
  expect(server.requests).toEqual([]);
});
