// What every transport must do, against a real server. A transport's test file calls `conformance` with its server.
import { statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { Endpoint } from '../../main/engine/transports/endpoint.ts';
import { Network } from '../../main/net/network.ts';
import { plainSource } from '../../main/net/source.ts';
import { type Content, contentOf, seededContent } from '../support/content.ts';
import { assertExit, assertFailed, assertFolder, assertSaved } from '../support/outcomes.ts';
import { startMicrosocks } from '../support/programs/proxies.ts';
import { HEAD_START, type Rig, receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SAME_SIZE_FILE, SMALL_FILE } from '../support/samples.ts';
import { startSocksRelay } from '../support/socks-relay.ts';
import { waitFor } from '../support/wait-for.ts';

export interface Site {
  /** The folder that it serves. */
  root: string;
  /** `path` is escaped, and has no leading slash. The link holds the login, if the site has one. */
  url(path: string): string;
  /** What the command line needs in order to trust the server. */
  args?: string[];
  env?: Record<string, string>;
  /** The same for a transport that runs in the test's process. */
  network?(): Network;
  /** For a site with a login: the arguments of a download of `path` with a wrong one. */
  wrongLogin?(path: string): string[];
}

export interface SiteOptions {
  needsLogin?: boolean;
  /** How many sessions or connections it admits at once. */
  maxSessions?: number;
}

export type StartSite = (rig: Rig, options: SiteOptions) => Promise<Site>;

const DATE = 1e9;

export function put({ root }: Pick<Site, 'root'>, name: string, content: Content, date = DATE): void {
  writeFileSync(join(root, name), content.read());
  utimesSync(join(root, name), date, date);
}

export function conformance(startSite: StartSite): void {
  async function setUp(rig: Rig, options: SiteOptions = {}) {
    const site = await startSite(rig, options);
    put(site, 'file.bin', FILE);
    const start = (...args: string[]) => rig.start([...(site.args ?? []), ...args], { env: site.env });
    return { site, url: site.url('file.bin'), start, get: (...args: string[]) => start(...args).done };
  }

  /** Stops a download part of the way through, and returns a relay that has counted nothing yet. */
  async function interrupt(rig: Rig, { start, url }: Awaited<ReturnType<typeof setUp>>, signal: NodeJS.Signals) {
    const run = start(url, '--connections', '1', ...(await startSocksRelay(rig, { rate: 500 * KiB })).args);
    await waitFor('some progress', () => receivedBy(run) >= 2 * HEAD_START);
    await run.stop(signal);
    return startSocksRelay(rig, { rate: 2 * MiB });
  }

  test('a range holds the right bytes, with the size and date of the file', async ({ rig }) => {
    const { site, url } = await setUp(rig);
    const endpoint = new Endpoint(plainSource(url), site.network?.() ?? new Network({ proxy: '' }));
    const ranges = [
      [0, 1],
      [1, 70_001],
      [MiB + 3, Infinity],
      [FILE.size - 1, FILE.size],
      [0, FILE.size],
    ];
    for (const [start, end] of ranges) {
      const signal = new AbortController().signal;
      const { extent, identity, body } = await endpoint.open({ start, end, signal, silenceMs: 30_000 });
      const length = Math.min(end, FILE.size) - start;
      const bytes = (await body.read(length - 1)).subarray(0, length);
      await body.finish();
      expect(extent).toMatchObject({ start, size: FILE.size, isRange: true });
      expect(identity).toMatchObject({ size: FILE.size, modified: DATE * 1000 });
      expect(bytes.equals(FILE.read(start, start + length))).toBe(true);
    }
  });

  test('empty and awkwardly named files arrive, with their dates', async ({ rig }) => {
    const { site, get } = await setUp(rig);
    const names = ['two words.bin', 'größe 日本.bin', '100% #1 [a]; b&c+d.bin', '-rf.bin', '%41.bin'];
    const files = { 'empty.bin': contentOf(''), ...Object.fromEntries(names.map((name) => [name, contentOf(name)])) };
    for (const [name, content] of Object.entries(files)) put(site, name, content);
    assertExit(await get(...Object.keys(files).map((name) => site.url(encodeURIComponent(name)))), 0);
    await assertFolder(rig, files);
    expect(statSync(rig.path('two words.bin')).mtimeMs).toBe(DATE * 1000);
  });

  test('a missing file is reported as one', async ({ rig }) => {
    const { site, get } = await setUp(rig);
    assertFailed(rig, await get(site.url('missing.bin')), 'not-found');
  });

  test('a file is split where each connection is slow', async ({ rig }) => {
    const { site, url, get } = await setUp(rig);
    // A split must be worth several logins, and on a busy machine each takes seconds.
    const large = seededContent(24 * MiB);
    put(site, 'file.bin', large);
    const relay = await startSocksRelay(rig, { rate: 400 * KiB });
    const result = get(url, ...relay.args);
    await waitFor('a second busy connection', () => relay.connections.filter(({ bytes }) => bytes > 100 * KiB)[1]);
    relay.rate = Infinity;
    await assertSaved(rig, await result, large);
  });

  test('a killed download resumes', async ({ rig }) => {
    const server = await setUp(rig);
    const relay = await interrupt(rig, server, 'SIGKILL');
    const result = await server.get(server.url, '--connections', '1', ...relay.args);
    await assertSaved(rig, result, FILE);
    expect(Math.max(...relay.connections.map(({ bytes }) => bytes))).toBeLessThan(FILE.size - HEAD_START / 2);
  });

  test.for([
    ['a new date', DATE + 60],
    ['the same date', DATE],
  ] as const)('a file replaced by one of the same size and %s is fetched afresh', async ([, date], { rig }) => {
    const server = await setUp(rig);
    await interrupt(rig, server, 'SIGINT');
    put(server.site, 'file.bin', SAME_SIZE_FILE, date);
    await assertSaved(rig, await server.get(server.url), SAME_SIZE_FILE);
  });

  test('connections that are cut are continued', async ({ rig }) => {
    const { url, get } = await setUp(rig);
    const relay = await startSocksRelay(rig, { rate: 4 * MiB, cutAfter: 900 * KiB });
    await assertSaved(rig, await get(url, '--connections', '2', ...relay.args), FILE);
    expect(relay.cuts).toBeGreaterThan(0);
  });

  test('a speed limit holds', async ({ rig }) => {
    const { url, get } = await setUp(rig);
    const began = performance.now();
    await assertSaved(rig, await get(url, '--limit', '1M'), FILE);
    expect(performance.now() - began).toBeGreaterThan(3000);
  });

  test('a wrong login is refused, the right one works, and neither is shown', async ({ rig }) => {
    const { site, url, get } = await setUp(rig, { needsLogin: true });
    const wrong = site.wrongLogin?.('file.bin') ?? [url.replace(/:[^:/]*@/, ':wrong-secret@')];
    const relay = await startSocksRelay(rig);
    const refused = await get(...wrong, '--verbose', ...relay.args);
    assertFailed(rig, refused, 'access-denied');
    expect(relay.connections.length).toBeLessThanOrEqual(2);
    const accepted = await get(url, '--verbose');
    await assertSaved(rig, accepted, FILE);
    const shown = [refused, accepted].map(({ stdout, stderr }) => stdout + stderr).join();
    for (const secret of ['wrong-secret', new URL(url).password].filter(Boolean)) expect(shown).not.toContain(secret);
  });

  test('a SOCKS proxy is used, and not bypassed when it refuses', async ({ rig }) => {
    const { url, get } = await setUp(rig);
    const proxy = await startMicrosocks(rig);
    assertFailed(rig, await get(url, '--proxy', proxy.url('wrong')), 'proxy');
    proxy.connections = 0;
    await assertSaved(rig, await get(url, '--proxy', proxy.url()), FILE);
    expect(proxy.connections).toBeGreaterThan(0);
  });

  test("a server's session limit is learned", async ({ rig }) => {
    const { site, url, get } = await setUp(rig, { maxSessions: 2 });
    const others = { 'other.bin': SAME_SIZE_FILE, 'small.bin': SMALL_FILE };
    for (const [name, content] of Object.entries(others)) put(site, name, content);
    const relay = await startSocksRelay(rig, { rate: MiB });
    assertExit(await get(url, ...Object.keys(others).map(site.url), ...relay.args), 0);
    await assertFolder(rig, { 'file.bin': FILE, ...others });
    expect(relay.connections.length).toBeLessThan(80);
  });
}
