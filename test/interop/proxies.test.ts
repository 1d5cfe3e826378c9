import { expect } from 'vitest';
import { type Certificate, makeCertificate } from '../support/certificates.ts';
import { cutsFirstReply, RESET } from '../support/faults/connections.ts';
import { assertFailed, assertSaved } from '../support/outcomes.ts';
import { startMicrosocks, startTinyproxy, type TestProxy } from '../support/programs/proxies.ts';
import { serveFile } from '../support/reply.ts';
import type { Rig } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

type StartProxy = (rig: Rig, tls: Certificate) => Promise<TestProxy>;

const PROXIES: [string, StartProxy][] = [
  ['an HTTP proxy', (rig) => startTinyproxy(rig)],
  ['an HTTPS proxy', startTinyproxy],
  ['a SOCKS5 proxy', startMicrosocks],
];

for (const scheme of ['http', 'https']) {
  async function setUp(rig: Rig, startProxy: StartProxy) {
    const tls = makeCertificate(rig.root);
    const proxy = await startProxy(rig, tls);
    const server = await rig.serve(cutsFirstReply(serveFile(FILE, PACED)), scheme === 'https' ? { tls } : {});
    return { proxy, server, args: [server.url(), '--ca', tls.caFile] };
  }

  test.for(PROXIES)(`%s with a password carries an ${scheme} download`, async ([, startProxy], { rig }) => {
    const { proxy, server, args } = await setUp(rig, startProxy);
    await assertSaved(rig, await rig.get([...args, '--proxy', proxy.url()]), FILE);
    expect(proxy.connections).toBeGreaterThan(1);
    expect(JSON.stringify(server.requests)).not.toContain('proxy-authorization');
  });

  test.for(PROXIES)(`%s that refuses the password fails an ${scheme} download`, async ([, startProxy], { rig }) => {
    const { proxy, server, args } = await setUp(rig, startProxy);
    const result = await rig.get([...args, '--proxy', proxy.url('hush-wrong'), '--give-up', '20']);
    // Outside a tunnel, tinyproxy's refusal is a 401 like any server's.
    const isAmbiguous = scheme === 'http' && startProxy !== startMicrosocks;
    assertFailed(rig, result, 'proxy', isAmbiguous ? 'access-denied' : 'proxy');
    expect(result.stdout + result.stderr).not.toContain('hush');
    expect(server.requests).toEqual([]);
  });
}

test.for(PROXIES)("the server's certificate is still verified through %s", async ([, startProxy], { rig }) => {
  const trusted = makeCertificate(rig.root);
  const proxy = await startProxy(rig, trusted);
  const server = await rig.serve(serveFile(SMALL_FILE), { tls: makeCertificate(rig.root) });
  assertFailed(rig, await rig.get([server.url(), '--proxy', proxy.url(), '--ca', trusted.caFile]), 'certificate');
});

test("an HTTPS proxy's own certificate is verified", async ({ rig }) => {
  const proxy = await startTinyproxy(rig, makeCertificate(rig.root));
  const server = await rig.serve(serveFile(SMALL_FILE));
  assertFailed(rig, await rig.get([server.url(), '--proxy', proxy.url()]), 'certificate', 'proxy');
  expect(server.requests).toEqual([]);
});

test('a proxy that is down is blamed, not bypassed', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const broken = await rig.serve(() => RESET);
  await broken.close();
  assertFailed(rig, await rig.get([server.url(), '--proxy', broken.url(''), '--give-up', '2']), 'proxy');
  expect(server.requests).toEqual([]);
});
