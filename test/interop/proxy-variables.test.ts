import { expect } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { assertSaved } from '../support/outcomes.ts';
import { startMicrosocks, startTinyproxy } from '../support/programs/proxies.ts';
import { redirect, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';

test.for([
  { variable: 'http_proxy', scheme: 'http', noProxy: '', used: true },
  { variable: 'HTTPS_PROXY', scheme: 'https', noProxy: '', used: true },
  { variable: 'HTTPS_PROXY', scheme: 'http', noProxy: '', used: false },
  { variable: 'ALL_PROXY', scheme: 'https', noProxy: '', used: true },
  { variable: 'http_proxy', scheme: 'http', noProxy: 'other.invalid', used: true },
  { variable: 'http_proxy', scheme: 'http', noProxy: 'other.invalid, 127.0.0.1', used: false },
  { variable: 'http_proxy', scheme: 'http', noProxy: '*', used: false },
])(
  '$variable on $scheme with NO_PROXY=$noProxy is used: $used',
  async ({ variable, scheme, noProxy, used }, { rig }) => {
    const tls = makeCertificate(rig.root);
    const proxy = await (variable === 'ALL_PROXY' ? startMicrosocks(rig) : startTinyproxy(rig));
    const server = await rig.serve(serveFile(SMALL_FILE), scheme === 'https' ? { tls } : {});
    const env = { [variable]: proxy.url(), NO_PROXY: noProxy };
    await assertSaved(rig, await rig.get([server.url(), '--ca', tls.caFile], { env }), SMALL_FILE);
    expect(proxy.connections > 0).toBe(used);
  },
);

test('--proxy overrides the variables', async ({ rig }) => {
  const [inherited, chosen] = [await startTinyproxy(rig), await startMicrosocks(rig)];
  const server = await rig.serve(serveFile(SMALL_FILE));
  const result = await rig.get([server.url(), '--proxy', chosen.url()], { env: { http_proxy: inherited.url() } });
  await assertSaved(rig, result, SMALL_FILE);
  expect([inherited.connections, chosen.connections]).toEqual([0, 1]);
});

test('NO_PROXY is consulted again after a redirect', async ({ rig }) => {
  const proxy = await startTinyproxy(rig);
  const target = await rig.serve(serveFile(SMALL_FILE));
  const origin = await rig.serve(() => redirect(target.url()));
  const env = { http_proxy: proxy.url(), no_proxy: `127.0.0.1:${origin.port}` };
  await assertSaved(rig, await rig.get([origin.url()], { env }), SMALL_FILE);
  expect(origin.requests[0].headers.via).toBeUndefined();
  expect(target.requests[0].headers.via).toContain('tinyproxy');
});
