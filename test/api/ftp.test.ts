import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { FTP_PASSWORD, startVsftpd } from '../support/programs/vsftpd.ts';
import { test } from '../support/rig-test.ts';
import { startSocksRelay } from '../support/socks-relay.ts';
import { put } from '../transports/conformance.ts';
import { serve } from './serve-rig.ts';

test("aria2's FTP login and proxy reach a file, and the files of a folder", async ({ rig }) => {
  const site = await startVsftpd(rig, { needsLogin: true });
  mkdirSync(join(site.root, 'top'));
  for (const name of ['a.txt', 'top/b.txt']) put(site, name, contentOf(name));
  const relay = await startSocksRelay(rig);
  const { call, api, until } = await serve(rig);
  const options = { 'ftp-user': 'ftp', 'ftp-passwd': FTP_PASSWORD, 'all-proxy': relay.args[1] };
  const bare = (path) => site.url(path).replace(/\/\/.*@/, '//');

  await until(await call('addUri', [bare('a.txt')]), 'failed');
  for (const path of ['a.txt', 'top']) await until(await call('addUri', [bare(path)], options), 'completed');
  for (const name of ['a.txt', 'top/b.txt']) expect(readFileSync(rig.path(name), 'utf8')).toBe(name);
  const { port } = new URL(site.url(''));
  expect(relay.connections.filter((one) => one.port !== Number(port))).toHaveLength(site.count('EPSV'));
  const shown = [(await api('GET', '/downloads')).body, await call('tellStopped', 0, 10)];
  expect(JSON.stringify(shown)).toContain('b.txt');
  expect(JSON.stringify(shown)).not.toContain('s3cret');
});
