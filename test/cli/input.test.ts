import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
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
