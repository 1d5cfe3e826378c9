import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { makeCertificate } from '../support/certificates.ts';
import { assertExit } from '../support/outcomes.ts';
import { startNginx } from '../support/programs/nginx.ts';
import { test } from '../support/rig-test.ts';
import { FILE } from '../support/samples.ts';

const small = (count, prefix = 's') => Array.from({ length: count }, (_, i) => [`${prefix}${i}.bin`, 8 * KiB]);
const large = (count) => Array.from({ length: count }, (_, i) => [`large${i}.bin`, 3 * MiB]);

/** Downloads the list from nginx, and checks every byte. */
async function download(rig, list, { directives = '', flags = [], query = '', login = '' } = {}) {
  const tls = makeCertificate(rig.root);
  const nginx = await startNginx(rig, FILE, directives, tls);
  for (const [name, size] of list) writeFileSync(join(nginx.site, name), Buffer.alloc(size, name));
  const links = list.map(([name]) => nginx.url(`/${name}${query}`).replace('//', `//${login}`));
  const result = await rig.get([...links, '--ca', tls.caFile, ...flags]);
  assertExit(result, 0);
  expect(rig.files()).toEqual(list.map(([name]) => name).sort());
  for (const [name, size] of list) expect(readFileSync(rig.path(name)).equals(Buffer.alloc(size, name))).toBe(true);
  const log = nginx.log();
  return { ...result, log, shared: log.filter(({ protocol }) => protocol === 'HTTP/2.0') };
}

const connectionsIn = (log) => new Set(log.map(({ connection }) => connection)).size;

/** The most large files that were receiving at one moment. */
function mostLargeAtOnce(events) {
  let [most, seen] = [0, new Set()];
  for (const { event, name, received, status } of events) {
    if (event === 'completed') seen = new Set([...seen].filter((other) => other !== name));
    if (event === 'progress' && status === 'finishing') seen.delete(name);
    else if (event === 'progress' && name.startsWith('large') && received > 0) seen.add(name);
    most = Math.max(most, seen.size);
  }
  return most;
}

test('small files share one HTTP/2 connection, with their queries and logins as given', async ({ rig }) => {
  const passwords = join(rig.root, 'passwords');
  writeFileSync(passwords, 'ann:{PLAIN}s3cret\n');
  const directives = `auth_basic files; auth_basic_user_file ${passwords};`;
  const query = "?a='b'&c=%7e|";
  const { log, shared } = await download(rig, small(100), { directives, query, login: 'ann:s3cret@' });
  expect(log).toHaveLength(100);
  expect(log.every(({ uri }) => uri.endsWith(query))).toBe(true);
  expect(shared.length).toBeGreaterThan(20);
  expect(connectionsIn(shared)).toBe(1);
});

test.for([
  ['a single link', small(1), []],
  ['--parallel', small(30), ['--parallel', '3']],
  ['a list of large files', large(6), []],
])('%s stays on HTTP/1.1', async ([, list, flags], { rig }) => {
  const { log, shared } = await download(rig, list, { flags });
  expect(shared).toEqual([]);
  if (flags.length > 0) expect(connectionsIn(log)).toBeLessThanOrEqual(3);
});

test('large files among small ones wait their turn, and get connections of their own', async ({ rig }) => {
  const list = [...small(10), ...large(9), ...small(10, 't')];
  const { log, shared, events } = await download(rig, list, { directives: 'limit_rate 2m;', flags: ['-c', '16'] });
  expect(shared.some(({ uri }) => uri.includes('large'))).toBe(true);
  for (const [name] of large(9)) {
    expect(log.some(({ uri, protocol, bytes }) => uri === `/${name}` && protocol === 'HTTP/1.1' && bytes > 1)).toBe(
      true,
    );
  }
  // One more may have arrived whole, and not have been reported yet.
  expect(mostLargeAtOnce(events)).toBeLessThanOrEqual(4);
});

test.for([
  'keepalive_requests 5;',
  'keepalive_requests 110;',
  'http2_max_concurrent_streams 2;',
  'limit_conn clients 4; limit_rate 100k;',
  'if ($server_protocol = HTTP/2.0) { return 444; }',
  'if ($server_protocol = HTTP/2.0) { return 421; }',
])('every file arrives with %s', async (directives, { rig }) => {
  await download(rig, small(150), { directives });
});
