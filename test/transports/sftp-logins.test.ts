import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { serve } from '../api/serve-rig.ts';
import { contentOf } from '../support/content.ts';
import { assertExit, assertFailed, assertSaved, problemOf } from '../support/outcomes.ts';
import { makeKey, SSH_USER, startSshd } from '../support/programs/sshd.ts';
import { type Rig, receivedBy } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SAME_SIZE_FILE, SMALL_FILE } from '../support/samples.ts';
import { TOKEN } from '../support/serve.ts';
import { startSocksRelay } from '../support/socks-relay.ts';
import { waitFor } from '../support/wait-for.ts';
import { put } from './conformance.ts';

async function setUp(rig: Rig, options = {}) {
  const sshd = await startSshd(rig, options);
  put(sshd, 'file.bin', SMALL_FILE);
  const get = (...args: string[]) => rig.get(args, { env: sshd.env });
  return { sshd, get, byPassword: sshd.url('file.bin'), byKey: sshd.url('file.bin', SSH_USER) };
}

test('an unknown, changed or revoked host key is refused before any login', async ({ rig }) => {
  const { sshd, get, byPassword } = await setUp(rig);
  const own = sshd.hostKeys.ed25519;
  const cases = [
    ['', /is unknown.*ssh -p \d+ 127/],
    [`${sshd.name} ${makeKey(join(rig.root, 'other'))}`, /has changed.*line 1 of/],
    [`${sshd.name} ${makeKey(join(rig.root, 'other-type'), 'rsa')}`, /has changed/],
    [`${sshd.name} ${own}\n@revoked * ${own}`, /revoked in line 2/],
    [`[127.0.0.*]:*,!${sshd.name} ${own}\n@cert-authority ${sshd.name} ${own}\n# ${sshd.name} ${own}`, /is unknown/],
  ] as const;
  for (const [lines, message] of cases) {
    writeFileSync(sshd.knownHosts, lines);
    const result = await get(byPassword);
    assertFailed(rig, result, 'certificate');
    expect(problemOf(result)?.message).toMatch(message);
    expect(Boolean(problemOf(result)?.remedy)).toBe(message.source.includes('unknown'));
    expect(readFileSync(sshd.knownHosts, 'utf8')).toBe(lines);
  }
  expect(sshd.logins()).toEqual([]);
});

test('a host is known by a hashed name, a pattern, or any of its key types', async ({ rig }) => {
  const { sshd, get, byPassword } = await setUp(rig, { hostKeyTypes: ['ed25519', 'ecdsa', 'rsa'] });
  execFileSync('ssh-keygen', ['-H', '-f', sshd.knownHosts], { stdio: 'ignore' });
  const hashed = readFileSync(sshd.knownHosts, 'utf8');
  expect(hashed).toMatch(/^\|1\|/);
  for (const lines of [
    hashed,
    `a,[127.0.?.*]:* ${sshd.hostKeys.ecdsa} note\r\n`,
    `${sshd.name} ${sshd.hostKeys.rsa}`,
  ]) {
    writeFileSync(sshd.knownHosts, lines);
    await assertSaved(rig, await get(byPassword), SMALL_FILE);
    rmSync(rig.path());
  }
});

test('the usual key files and --identity log in', async ({ rig }) => {
  const { sshd, get, byKey } = await setUp(rig);
  makeKey(join(sshd.sshFolder, 'id_ed25519'));
  writeFileSync(join(sshd.sshFolder, 'id_broken'), 'no key');
  sshd.authorize(makeKey(join(sshd.sshFolder, 'id_rsa'), 'rsa'));
  await assertSaved(rig, await get(byKey), SMALL_FILE);
  rmSync(rig.path());

  const chosen = join(rig.root, 'chosen');
  sshd.authorize(makeKey(chosen, 'ecdsa'));
  const refused = await get(byKey);
  assertFailed(rig, refused, 'access-denied');
  expect(problemOf(refused)?.remedy).toEqual({ action: 'sign-in', site: `sftp://127.0.0.1:${sshd.port}` });
  assertFailed(rig, await get(byKey, '--identity', `${chosen}.pub`), 'invalid-input');
  await assertSaved(rig, await get(byKey, '--identity', chosen), SMALL_FILE);
});

test('a key with a passphrase is explained, and works through the agent', async ({ rig }) => {
  const { sshd, get, byKey } = await setUp(rig);
  const key = join(sshd.sshFolder, 'id_ed25519');
  sshd.authorize(makeKey(key));
  sshd.env.SSH_AUTH_SOCK = join(rig.root, 'agent');
  const agent = spawn('ssh-agent', ['-D', '-a', sshd.env.SSH_AUTH_SOCK], { stdio: 'ignore' });
  rig.defer(() => agent.kill());
  await waitFor('the agent', () => existsSync(sshd.env.SSH_AUTH_SOCK));
  execFileSync('ssh-add', ['-q', key], { env: { ...process.env, ...sshd.env } });
  execFileSync('ssh-keygen', ['-q', '-p', '-P', '', '-N', 'a phrase', '-f', key]);

  const withoutAgent = await rig.get([byKey], { env: { ...sshd.env, SSH_AUTH_SOCK: join(rig.root, 'gone') } });
  expect(problemOf(withoutAgent)?.message).toMatch(/id_ed25519 has a passphrase.*ssh-add/);
  await assertSaved(rig, await get(byKey), SMALL_FILE);
});

test('a wrong password is sent once for a whole list', async ({ rig }) => {
  const { sshd, get } = await setUp(rig);
  const links = Array.from({ length: 12 }, (_, index) => sshd.url(`${index}.bin`, `${SSH_USER}:wrong`));
  assertFailed(rig, await get(...links), 'access-denied');
  expect(sshd.logins()).toEqual(['Failed password']);
});

test('a server that starts no session says so', async ({ rig }) => {
  const { get, byPassword } = await setUp(rig, { config: 'MaxSessions 0' });
  const result = await get(byPassword);
  assertFailed(rig, result, 'unsupported');
  expect(problemOf(result)?.message).toContain('would not start an SFTP session');
});

test('a folder brings its tree over a few sessions', async ({ rig }) => {
  const { sshd, get } = await setUp(rig);
  const names = Array.from({ length: 120 }, (_, index) => `sub #1/größe ${index}%.txt`);
  mkdirSync(join(sshd.root, 'tree', 'sub #1'), { recursive: true });
  for (const name of names) put(sshd, `tree/${name}`, contentOf(name));
  symlinkSync('..', join(sshd.root, 'tree', 'sub #1', 'up'));
  symlinkSync(names[0], join(sshd.root, 'tree', 'alias'));
  execFileSync('mkfifo', [join(sshd.root, 'tree', 'pipe')]);

  assertExit(await get(sshd.url('tree'), '--parallel', '3'), 0);
  for (const name of names) expect(readFileSync(rig.path(`tree/${name}`), 'utf8')).toBe(name);
  expect(readFileSync(rig.path('tree/alias'), 'utf8')).toBe(names[0]);
  expect(sshd.logins().length).toBeLessThan(15);
  assertExit(await get(sshd.url('tree/').replace('/~', sshd.root), '--dir', rig.path('absolute')), 0);
  expect(readFileSync(rig.path('absolute/tree/alias'), 'utf8')).toBe(names[0]);
});

test('a file that is overwritten in place while it is read is fetched afresh', async ({ rig }) => {
  const { sshd, byPassword } = await setUp(rig);
  put(sshd, 'file.bin', FILE);
  const relay = await startSocksRelay(rig, { rate: 150_000 });
  const run = rig.start([byPassword, '--connections', '1', ...relay.args], { env: sshd.env });
  await waitFor('some progress', () => receivedBy(run) > 0);
  writeFileSync(join(sshd.root, 'file.bin'), SAME_SIZE_FILE.read(), { flag: 'r+' });
  relay.rate = Infinity;
  await assertSaved(rig, await run.done, SAME_SIZE_FILE);
});

test('a web server cannot redirect to an sftp link', async ({ rig }) => {
  const { sshd, get, byKey } = await setUp(rig);
  sshd.authorize(makeKey(join(sshd.sshFolder, 'id_ed25519')));
  for (const location of [byKey, sshd.url('', SSH_USER)]) {
    const server = await rig.serve(() => ({ status: 302, headers: { location } }));
    assertFailed(rig, await get(server.url()), 'bad-redirect');
  }
  expect(sshd.logins()).toEqual([]);
});

test("API clients use passwords and the server's --identity, and never the user's own keys", async ({ rig }) => {
  const { sshd, byKey, byPassword } = await setUp(rig);
  const key = join(sshd.sshFolder, 'id_ed25519');
  sshd.authorize(makeKey(key));
  const plain = await serve(rig, [], TOKEN, sshd.env);
  for (const link of [byKey, sshd.url('', SSH_USER)]) await plain.until(await plain.add(link), 'failed');
  expect(sshd.logins()).toEqual([]);
  await plain.until(await plain.add(byPassword), 'completed');
  expect(JSON.stringify((await plain.api('GET', '/downloads')).body)).toContain('sluice serve --identity');
  await plain.run.stop('SIGTERM');

  const withKey = await serve(rig, ['--identity', key], TOKEN, sshd.env);
  await withKey.until(await withKey.add(byKey), 'completed');
});
