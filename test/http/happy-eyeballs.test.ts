import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Agent, get } from 'node:http';
import { connect } from 'node:net';
import { expect } from 'vitest';
import { reachableLookup, withHappyEyeballs } from '../../main/net/happy-eyeballs.ts';
import { Network } from '../../main/net/network.ts';
import { makeCertificate } from '../support/certificates.ts';
import { fetchText, serveRaw } from '../support/raw-server.ts';
import { test } from '../support/rig-test.ts';

const FILE = 'HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello';
const [LIVE, DEAD] = ['127.0.0.1', '127.0.0.2'];
const resolver =
  (...addresses) =>
  (_host, _options, callback) =>
    callback(
      null,
      addresses.map((address) => ({ address, family: 4 })),
    );

/** A stopped server with a full backlog. The kernel drops attempts to connect until it is woken. */
async function stoppedServer(rig, host, port = 0) {
  const script = `const server = require('http').createServer((_, reply) => reply.end());
    server.listen({ host: '${host}', port: ${port}, backlog: 1 }, () => {
      require('fs').writeSync(1, String(server.address().port));
      require('fs').readSync(0, Buffer.alloc(1));
    });`;
  const child = spawn(process.execPath, ['-e', script]);
  rig.defer(() => child.kill('SIGKILL'));
  const bound = Number(await once(child.stdout, 'data'));
  for (let i = 0; i < 2; i++) {
    const filler = connect(bound, host).on('error', () => {});
    rig.defer(() => filler.destroy());
    await once(filler, 'connect');
  }
  return { port: bound, wake: () => child.stdin.write('.') };
}

const addressReached = (options) =>
  new Promise((resolve, reject) => {
    const agent = withHappyEyeballs(new Agent());
    get({ host: 'far.invalid', agent, ...options }, (reply) => resolve(reply.resume().socket.remoteAddress)).on(
      'error',
      reject,
    );
  });

const proxyAddressReached = async ({ port, lookup }) => {
  const socket = connect({ host: 'proxy.invalid', port, lookup: reachableLookup(port, lookup) });
  await once(socket, 'connect');
  const address = socket.remoteAddress;
  socket.destroy();
  return address;
};

for (const [who, reach] of Object.entries({ host: addressReached, proxy: proxyAddressReached })) {
  test.for(['refuses', 'is silent'])(`a far ${who} is reached when its other address %s`, async (fault, { rig }) => {
    const { port, wake } = await stoppedServer(rig, LIVE);
    if (fault === 'is silent') await stoppedServer(rig, DEAD, port);
    setTimeout(wake, 600);
    expect(await reach({ port, lookup: resolver(LIVE, DEAD) })).toBe(LIVE);
  });

  test(`a silent first address does not hold up a ${who}`, async ({ rig }) => {
    const port = Number(new URL((await serveRaw(rig, FILE)).origin).port);
    await stoppedServer(rig, DEAD, port);
    expect(await reach({ port, lookup: resolver(DEAD, LIVE) })).toBe(LIVE);
  });

  test(`a ${who} that refuses at every address fails with that cause`, async ({ rig }) => {
    const port = Number(new URL((await serveRaw(rig, FILE)).origin).port);
    await expect(reach({ port, lookup: resolver(DEAD, '127.0.0.3') })).rejects.toMatchObject({ code: 'ECONNREFUSED' });
  });
}

test('attempts end when nobody waits for them', async ({ rig }) => {
  const { port } = await stoppedServer(rig, LIVE);
  const options = { port, lookup: resolver(LIVE), connectSignal: AbortSignal.timeout(50) };
  await expect(addressReached(options)).rejects.toMatchObject({ name: 'TimeoutError' });
});

test('a request takes over an early connection to a name that is still being looked up', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const server = await serveRaw(rig, FILE, { tls });
  const [network, link] = [new Network({ proxy: '', caFile: tls.caFile }), server.origin.replace(LIVE, 'localhost')];
  await network.connectEarly(new URL(link));
  expect((await fetchText(network, link)).text).toBe('hello');
  expect(server.sockets).toHaveLength(1);
});
