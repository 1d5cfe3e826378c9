import { expect } from 'vitest';
import { assertExit } from '../support/outcomes.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';

test.for<[string, (url: string) => string[]]>([
  ['no link', () => []],
  ['an unknown flag', (url) => [url, '--frobnicate']],
  ['an unsupported scheme', (url) => [url.replace('http', 'gopher')]],
  ['zero connections', (url) => [url, '--connections', '0']],
  ['a count that is no number', (url) => [url, '--parallel', '2x']],
  ['a limit that is no speed', (url) => [url, '--limit', 'fast']],
  ['an unknown checksum algorithm', (url) => [url, '--checksum', 'crc7:00']],
  ['a checksum of the wrong length', (url) => [url, '--checksum', 'sha256:abcd']],
  ['a header without a colon', (url) => [url, '--header', 'nonsense']],
  ['a header with a line break', (url) => [url, '--header', 'A: b\r\nC: d']],
  ['a proxy of an unknown kind', (url) => [url, '--proxy', url.replace('http', 'gopher')]],
  ['a missing list', () => ['--input', 'no-such-list.txt']],
  ['a missing CA file', (url) => [url, '--ca', 'no-such-ca.pem']],
  ['one --out for two links', (url) => [url, `${url}2`, '--out', 'both.bin']],
])('%s gets one line and exit code 2, before any request', async ([, args], { rig }) => {
  const server = await rig.serve(serveFile(SMALL_FILE));
  const result = await rig.sluice(['get', '--dir', rig.dir, ...args(server.url())]).done;
  assertExit(result, 2);
  expect(result.stderr).toMatch(/^.+\n$/);
  expect(server.requests).toEqual([]);
});

test('--help lists the flags', async ({ rig }) => {
  const result = await rig.sluice(['get', '--help']).done;
  assertExit(result, 0);
  const flags = 'input dir out connections parallel checksum header limit proxy json quiet dry-run give-up';
  for (const flag of flags.split(' ')) expect(result.stdout).toContain(`--${flag}`);
});
