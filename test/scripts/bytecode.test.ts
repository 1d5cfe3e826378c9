import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { VERSION } from '../../common/version.ts';
import loader from '../../scripts/chunk-loader.cjs';
import { CLI_PATH } from '../support/cli.ts';
import { test } from '../support/rig-test.ts';

const CLI_DIR = dirname(CLI_PATH);

test('Node accepts the bytecode that the build saved', () => {
  const bytecode = readFileSync(join(CLI_DIR, loader.CACHE_DIR, 'main.js.bin'));
  const script = loader.compile(readFileSync(join(CLI_DIR, 'main.js'), 'utf8'), 'main.js', bytecode);
  expect(script.cachedDataRejected).toBe(false);
});

test('the command line also runs under other V8 flags, and without bytecode', ({ rig }) => {
  cpSync(CLI_DIR, rig.dir, { recursive: true });
  const version = (...flags) => execFileSync(process.execPath, [...flags, rig.path('sluice.js'), '--version']);
  expect(String(version('--no-opt')).trim()).toBe(VERSION);
  rmSync(rig.path(loader.CACHE_DIR), { recursive: true });
  expect(String(version()).trim()).toBe(VERSION);
});
