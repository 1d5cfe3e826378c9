import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { constants, createSecureServer } from 'node:http2';
import { createServer as createHttpsServer } from 'node:https';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { makeCertificate } from '../support/certificates.ts';
import { assertExit } from '../support/outcomes.ts';
import { test } from '../support/rig-test.ts';

const NAMES = Array.from({ length: 20 }, (_, i) => `f${i}.bin`);
const bodyOf = (name, size = 40 * KiB) => Buffer.alloc(size, name);
const whole = (request, response) => response.end(bodyOf(request.url.slice(1)));
const sized = (request, response) => whole(request, response.writeHead(200, { 'content-length': 40 * KiB }));

async function download(rig, create) {
  const tls = makeCertificate(rig.root);
  const server = create({ cert: readFileSync(tls.certFile), key: readFileSync(tls.keyFile), allowHTTP1: true });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  rig.defer(() => server.close());
  const links = NAMES.map((name) => `https://localhost:${server.address().port}/${name}`);
  const result = await rig.get([...links, '--ca', tls.caFile, '--verbose']);
  assertExit(result, 0);
  return result;
}

function expectFiles(rig, sizes = {}) {
  for (const name of NAMES) expect(readFileSync(rig.path(name)).equals(bodyOf(name, sizes[name])), name).toBe(true);
}

const reset = (code) => (stream) => stream.close(code);
const afterHalf = (headers, fault) => (stream) => {
  stream.respond({ ':status': 200, ...headers });
  stream.write(Buffer.alloc(KiB), () => setTimeout(() => stream.destroyed || fault(stream), 20));
};

test.for(
  Object.entries({
    'refuses streams': reset(constants.NGHTTP2_REFUSED_STREAM),
    'resets streams': reset(constants.NGHTTP2_INTERNAL_ERROR),
    'requires HTTP/1.1': reset(constants.NGHTTP2_HTTP_1_1_REQUIRED),
    'goes away': (stream) => stream.session?.destroy(new Error('away'), constants.NGHTTP2_PROTOCOL_ERROR),
    'cuts a body': afterHalf({ 'content-length': 40 * KiB }, (stream) => stream.destroy()),
    'resets a body of unknown length without an error': afterHalf({}, (stream) => stream.destroy()),
    'hangs up in a body of unknown length': afterHalf({}, (stream) => stream.session.destroy()),
  }),
)('a server whose HTTP/2 %s is asked over HTTP/1.1', async ([, fault], { rig }) => {
  let faults = 0;
  await download(rig, (options) =>
    createSecureServer(options, (request, response) => {
      if (request.httpVersion !== '2.0') return whole(request, response);
      faults++;
      if (!request.stream.destroyed) fault(request.stream);
    }),
  );
  expectFiles(rig);
  expect(faults).toBeGreaterThan(0);
});

test('a session that never says a word is given up', async ({ rig }) => {
  const { stderr } = await download(rig, (options) => {
    const server = createHttpsServer({ ...options, ALPNProtocols: ['h2', 'http/1.1'] }, whole);
    const [serve] = server.listeners('secureConnection');
    return server
      .removeAllListeners('secureConnection')
      .on('secureConnection', (socket) =>
        socket.alpnProtocol === 'h2' ? socket.on('error', () => {}).resume() : serve.call(server, socket),
      );
  });
  expectFiles(rig);
  // The session's time limit and its first request's are the same, so either may run out first.
  expect(stderr).toMatch(/the server is silent|a request got no reply/);
});

test('bodies of unknown length are taken over HTTP/2 when they end in good form', async ({ rig }) => {
  const versions = [];
  await download(rig, (options) =>
    createSecureServer(options, (request, response) => {
      versions.push(request.httpVersion);
      response.write(bodyOf(request.url.slice(1)), () => response.end());
    }),
  );
  expectFiles(rig);
  expect(versions).toHaveLength(NAMES.length);
  expect(versions).toContain('2.0');
});

test('without HTTP/2, small files still run many at once', async ({ rig }) => {
  const held = [];
  let requests = 0;
  await download(rig, (options) =>
    createHttpsServer(options, (request, response) => {
      const answer = () => sized(request, response);
      if (++requests <= 3 || held.length >= 10) return answer();
      if (held.push(answer) === 10) for (const release of held) release();
    }),
  );
  expectFiles(rig);
  expect(requests).toBe(NAMES.length);
});

test.for(['directly', 'through a redirect'])(
  'a large file whose link works once, %s, is kept',
  async (way, { rig }) => {
    const size = 5 * MiB;
    const versions = [];
    await download(rig, (options) =>
      createSecureServer(options, (request, response) => {
        const send = () => response.writeHead(200, { 'content-length': size }).end(bodyOf('f8.bin', size));
        if (request.url === '/signed/f8.bin') return send();
        if (request.url !== '/f8.bin') return sized(request, response);
        if (versions.push(request.httpVersion) > 1) return response.writeHead(410).end();
        return way === 'directly' ? send() : response.writeHead(302, { location: '/signed/f8.bin' }).end();
      }),
    );
    expectFiles(rig, { 'f8.bin': size });
    expect(versions[0]).toBe('2.0');
  },
);
