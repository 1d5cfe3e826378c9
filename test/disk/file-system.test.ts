import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { canonicalPath, ensureFolder, retryWhileBlocked } from '../../main/files/file-system.ts';
import { isInside } from '../../main/files/inside.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';

const failure = (code: string) => Object.assign(new Error(code), { code });

let root: string;
beforeEach(() => {
  root = makeTempFolder();
});
afterEach(() => {
  vi.restoreAllMocks();
  removeFolder(root);
});

test('a refusal that lasts is reported, and other errors are not retried', async () => {
  await expect(retryWhileBlocked(() => Promise.reject(failure('EPERM')))).rejects.toThrow('EPERM');
  const full = vi.fn().mockRejectedValue(failure('ENOSPC'));
  await expect(retryWhileBlocked(full)).rejects.toThrow('ENOSPC');
  expect(full).toHaveBeenCalledOnce();
});

test('a folder that cannot be made is an error only if it is not there', async () => {
  vi.spyOn(fs, 'mkdir').mockRejectedValue(failure('EPERM'));
  writeFileSync(join(root, 'file'), '');
  await expect(ensureFolder(root)).resolves.toBeUndefined();
  await expect(ensureFolder(join(root, 'missing'))).rejects.toThrow('EPERM');
  await expect(ensureFolder(join(root, 'file'))).rejects.toThrow('EPERM');
});

test("symlinks are still followed on a drive where the system's realpath fails", async () => {
  vi.spyOn(fs, 'realpath').mockRejectedValue(failure('EISDIR'));
  const allowed = join(root, 'allowed');
  mkdirSync(allowed);
  symlinkSync(root, join(allowed, 'out'), 'junction');
  symlinkSync(allowed, join(root, 'alias'), 'junction');
  expect(await isInside(join(allowed, 'new', 'folder'), [allowed])).toBe(true);
  expect(await isInside(join(root, 'alias', 'new'), [allowed])).toBe(true);
  expect(await isInside(join(allowed, 'out', 'new'), [allowed])).toBe(false);
  expect(await canonicalPath(join(root, 'alias'))).toBe(allowed);
});
