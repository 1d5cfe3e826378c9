import { fileURLToPath } from 'node:url';
import { expect } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { startGoogle } from '../support/google/stand-in.ts';
import { assertExit, assertFailed, assertSaved } from '../support/outcomes.ts';
import { startTinyproxy } from '../support/programs/proxies.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';

const logged = {
  NODE_OPTIONS: `--require "${fileURLToPath(new URL('../support/connection-log.cjs', import.meta.url))}"`,
};
const targetsOf = ({ stderr }) => [...new Set(stderr.match(/(?<=^connect ).*/gm))];

test.for(['http', 'https'])('connections opened at the start are the ones that carry %s', async (scheme, { rig }) => {
  const tls = makeCertificate(rig.root);
  const server = await rig.serve(serveFile(SMALL_FILE), scheme === 'https' ? { tls } : {});
  const links = ['/a', '/b', '/c'].map((path) => server.url(path).replace('127.0.0.1', 'localhost'));
  assertExit(await rig.get([...links, '--ca', tls.caFile]), 0);
  expect([server.connections, server.requests.length]).toEqual([3, 3]);
});

test('a dry run connects to nothing', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const result = await rig.sluice(['get', '--dry-run', server.url()], { env: logged }).done;
  assertExit(result, 0);
  expect(targetsOf(result)).toEqual([]);
});

test('with a proxy, nothing connects to the server itself', async ({ rig }) => {
  const [proxy, server] = [await startTinyproxy(rig), await rig.serve(serveFile(SMALL_FILE))];
  const result = await rig.get([server.url()], { env: { ...logged, http_proxy: proxy.url() } });
  await assertSaved(rig, result, SMALL_FILE);
  expect(targetsOf(result)).toEqual([new URL(proxy.url()).host]);
});

test('a share link connects only where its provider says', async ({ rig }) => {
  const google = await startGoogle([]);
  rig.defer(google.close);
  const link = `https://drive.google.com/file/d/${'a'.repeat(33)}/view`;
  const result = await rig.get([link], { env: { ...logged, ...google.env } });
  expect(targetsOf(result)).toEqual([new URL(google.env.SLUICE_GOOGLE_ORIGIN).host]);
});

test('NODE_TLS_REJECT_UNAUTHORIZED does not let the first connection skip its check', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE), { tls: makeCertificate(rig.root) });
  assertFailed(rig, await rig.get([server.url()], { env: { NODE_TLS_REJECT_UNAUTHORIZED: '0' } }), 'certificate');
  expect(server.requests).toEqual([]);
});
