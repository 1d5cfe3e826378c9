// Makes archives with the real programs, and odd ones by hand.
import { execFileSync } from 'node:child_process';
import { createHash, hash } from 'node:crypto';
import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Header } from 'tar/header';
import { findProgram } from '../../scripts/system-packages.js';
import { contentOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';

export const FIXTURES = join(import.meta.dirname, '../fixtures/archives');
export const SEVEN_ZIP = findProgram('7zz') ?? findProgram('7z');
const LONG_NAME = `${'long '.repeat(30)}name.txt`;

/** Bytes that do not compress, so that a set has several parts. */
const NOISE = createHash('shake256', { outputLength: 200_000 }).digest();

export function makeTree(root) {
  const tree = join(root, 'tree');
  mkdirSync(join(tree, 'docs/empty'), { recursive: true });
  const files = {
    'docs/größe 日本.txt': 'text',
    '.hidden': '',
    'noise.bin': NOISE,
    'run.sh': 'true',
    [LONG_NAME]: 'x',
  };
  for (const [name, data] of Object.entries(files)) writeFileSync(join(tree, name), data);
  chmodSync(join(tree, 'run.sh'), 0o755);
  symlinkSync('../run.sh', join(tree, 'docs/link'));
  return tree;
}

export const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, stdio: 'pipe', env: { ...process.env, LC_ALL: 'C.UTF-8' } });

/** Each path with what it is. */
export function describeTree(dir, prefix = '') {
  const entries = readdirSync(dir).flatMap((name) => {
    const path = join(dir, name);
    const stats = lstatSync(path);
    if (stats.isSymbolicLink()) return [[prefix + name, `-> ${readlinkSync(path)}`]];
    if (stats.isDirectory())
      return [[prefix + name, 'folder'], ...Object.entries(describeTree(path, `${prefix}${name}/`))];
    const data = stats.size > 100 ? hash('md5', readFileSync(path)) : readFileSync(path, 'utf8');
    return [[prefix + name, `${data}${stats.mode & 0o100 ? ' (runs)' : ''}`]];
  });
  return Object.fromEntries(entries);
}

export function tarOf(...entries) {
  const blocks = entries.flatMap(({ data = '', ...fields }) => {
    const block = Buffer.alloc(512);
    new Header({ type: 'File', mode: 0o644, size: data.length, ...fields }).encode(block);
    return [block, Buffer.from(data), Buffer.alloc((512 - (data.length % 512)) % 512)];
  });
  return Buffer.concat([...blocks, Buffer.alloc(1024)]);
}

export const serveFolder = (dir) => (request) => serveFile(contentOf(readFileSync(join(dir, request.path))))(request);
