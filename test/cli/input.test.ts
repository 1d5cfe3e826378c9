import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { SAMPLES, variantsOf } from '../links/variants.ts';
import { assertExit, assertFolder } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';

test.for<[string, (urls: string[]) => string]>([
  ['a text list', (urls) => urls.join('\n')],
  ['a list from Windows with blank lines and comments', (urls) => `\ufeff# mine\r\n${urls.join(' \r\n\r\n')}\r\n`],
  ['a JSON array', (urls) => JSON.stringify(urls, null, 2)],
])('--input takes %s beside links on the command line', async ([, format], { rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const list = join(rig.root, 'list');
  writeFileSync(list, format([server.url('/a.bin'), server.url('/b.bin')]));
  assertExit(await rig.get([server.url('/c.bin'), '--input', list]), 0);
  await assertFolder(rig, { 'a.bin': SMALL_FILE, 'b.bin': SMALL_FILE, 'c.bin': SMALL_FILE });
});

test('--dry-run prints the links from standard input and makes no request', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const stdin = `${server.url('/a.bin')}\n127.0.0.1:${server.port}/b.zip\n`;
  const result = await rig.sluice(['get', '--dry-run', '--dir', rig.dir, '--input', '-'], { stdin }).done;
  assertExit(result, 0);
  expect(result.stdout).toBe(`${server.url('/a.bin')}\nhttps://127.0.0.1:${server.port}/b.zip\n`);
  expect(server.requests).toEqual([]);
  expect(rig.files()).toEqual([]);
});

test('--dry-run does not fetch a checksum list', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const links = [server.url('/a.bin'), server.url('/b.bin')];
  const result = await rig.sluice(['get', '--dry-run', '--checksum', server.url('/SHA256SUMS'), ...links]).done;
  expect(server.requests).toEqual([]);
  assertExit(result, 0);
  expect(result.stdout).toBe(`${links.join('\n')}\n`);
});

test.for(Object.keys(SAMPLES))('--dry-run reads a variant of %s as it does the clean file', async (name, { rig }) => {
  const variants = [...variantsOf(name)];
  const { label, bytes } = variants[(Object.keys(SAMPLES).indexOf(name) * 12 + 10) % variants.length];
  const list = join(rig.root, 'list');
  writeFileSync(list, bytes);
  const result = await rig.sluice(['get', '--dry-run', '--input', list]).done;
  assertExit(result, 0);
  expect(result.stdout, label).toBe(SAMPLES[name].map(({ url }) => `${url}\n`).join(''));
});

test('a pattern is expanded; unusable links are warned about briefly and fail the run', async ({ rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const list = join(rig.root, 'list');
  writeFileSync(list, `${server.url('/a.bin')}\n  dir=${rig.root}\n${'gopher://127.0.0.1/b\n'.repeat(50)}`);
  const result = await rig.get([server.url('/[1-2].bin'), '--input', list]);
  assertExit(result, 1);
  expect(result.stderr.match(/, line \d+:/g)).toHaveLength(10);
  expect(result.stderr).toContain('40 more');
  await assertFolder(rig, { 'a.bin': SMALL_FILE, '1.bin': SMALL_FILE, '2.bin': SMALL_FILE });
});
