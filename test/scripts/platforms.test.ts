import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { ELECTRON_LIBRARIES, ensurePackages, TEST_SERVERS, XVFB } from '../../scripts/system-packages.js';

interface Locked {
  os?: string[];
  cpu?: string[];
  libc?: string[];
  dev?: boolean;
  link?: boolean;
  optional?: boolean;
  optionalDependencies?: Record<string, string>;
}

const lock = JSON.parse(readFileSync(new URL('../../package-lock.json', import.meta.url), 'utf8'));
const packages = Object.entries<Locked>(lock.packages);
const pathsWhere = (matches: (one: Locked) => unknown) =>
  packages.filter(([, one]) => matches(one)).map(([path]) => path);

afterEach(() => vi.unstubAllEnvs());

test('a package that is only for some systems is optional, or npm ci would stop on the others', () => {
  expect(pathsWhere(({ os, cpu, libc, optional }) => (os || cpu || libc) && !optional)).toEqual([]);
});

test("the lock file has every system's binaries, not only this one's", () => {
  const locked = new Set(packages.map(([path]) => path.split('node_modules/').at(-1)));
  const wanted = packages.flatMap(([, one]) => Object.keys(one.optionalDependencies ?? {}));
  expect(wanted).toEqual(expect.arrayContaining(['@esbuild/win32-x64', '@esbuild/darwin-arm64']));
  expect(wanted.filter((name) => !locked.has(name))).toEqual([]);
});

test('an installed command line brings no package with it', () => {
  expect(pathsWhere(({ dev, link }) => !dev && !link)).toEqual(['']);
});

test('on macOS, missing programs are named with the command that installs them', () => {
  vi.stubEnv('PATH', '');
  expect(() => ensurePackages(TEST_SERVERS, 'darwin')).toThrow(/brew install .*tinyproxy microsocks openssl aria2$/);
  expect(() => ensurePackages([...ELECTRON_LIBRARIES, XVFB], 'darwin')).not.toThrow();
});
