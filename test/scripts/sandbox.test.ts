import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { afterEach, expect, test, vi } from 'vitest';
import { explainSandboxAbort, sandboxRemedy } from '../../scripts/sandbox.js';

const UBUNTU = { 'kernel/apparmor_restrict_unprivileged_userns': '1' };

const remedyOn = (settings: Record<string, string>, { isRoot = false, hasHelper = false } = {}) =>
  sandboxRemedy('/my app/electron', {
    isRoot,
    kernelSetting: (name: string) => settings[name],
    isSetuidRoot: (path: string) => hasHelper && path === '/my app/chrome-sandbox',
  });

afterEach(() => vi.restoreAllMocks());

test("Ubuntu's rule is answered with a profile for this one executable", () => {
  expect(remedyOn(UBUNTU)).toContain('"/my app/electron" flags=(unconfined) { userns, }');
  expect(remedyOn(UBUNTU)).not.toMatch(/no-sandbox|sysctl/);
});

test.for(['kernel/unprivileged_userns_clone', 'user/max_user_namespaces'])('%s at 0 needs the helper', (name) => {
  expect(remedyOn({ [name]: '0' })).toContain("chmod 4755 '/my app/chrome-sandbox'");
});

test('nothing is said where the sandbox can start', () => {
  expect(remedyOn({})).toBeUndefined();
  expect(remedyOn(UBUNTU, { hasHelper: true })).toBeUndefined();
  expect(remedyOn(UBUNTU, { isRoot: true })).toBeUndefined();
});

test('the remedy follows an abort, and no ordinary exit', async () => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  const run = (script: string) => once(explainSandboxAbort(spawn('sh', ['-c', script]), 'the remedy'), 'exit');
  await run('exit 1');
  expect(printed).not.toHaveBeenCalled();
  await run('ulimit -c 0; kill -TRAP $$');
  expect(printed).toHaveBeenCalledWith('\nthe remedy');
});
