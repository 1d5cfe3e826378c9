import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { contentOf } from '../support/content.ts';
import { assertExit, assertFailed, assertSaved, problemOf } from '../support/outcomes.ts';
import { startVsftpd } from '../support/programs/vsftpd.ts';
import { test } from '../support/rig-test.ts';
import { FILE, SMALL_FILE } from '../support/samples.ts';
import { startScriptedFtp } from '../support/scripted-ftp.ts';
import { put } from './conformance.ts';

const filesBelow = (dir: string) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [path.slice(dir.length + 1), readFileSync(path, 'utf8')]),
  );

test.for([false, true])(
  'an untrusted certificate ends it before the login (implicit: %s)',
  async (isImplicit, { rig }) => {
    const tls = makeCertificate(rig.root);
    const settings = ['force_anon_logins_ssl=NO', 'force_anon_data_ssl=NO'];
    const site = await startVsftpd(rig, { tls, isImplicit, needsLogin: true, settings });
    put(site, 'file.bin', FILE);
    assertFailed(rig, await rig.get([site.url('file.bin')]), 'certificate');
    expect(site.count('USER')).toBe(0);
    await assertSaved(rig, await rig.get([site.url('file.bin'), ...site.args]), FILE);
  },
);

test('a certificate for another host is refused', async ({ rig }) => {
  const site = await startVsftpd(rig, { tls: makeCertificate(rig.root, { names: 'DNS:other.test' }) });
  assertFailed(rig, await rig.get([site.url('file.bin'), ...site.args]), 'certificate');
});

test('a server that wants a client certificate gets the one given', async ({ rig }) => {
  const client = makeCertificate(rig.root);
  const settings = ['require_cert=YES', 'validate_cert=YES', `ca_certs_file=${client.caFile}`];
  const site = await startVsftpd(rig, { tls: client, settings });
  put(site, 'file.bin', SMALL_FILE);
  const flags = [...site.args, '--cert', client.certFile, '--key', client.keyFile];
  await assertSaved(rig, await rig.get([site.url('file.bin'), ...flags]), SMALL_FILE);
});

test('a server that keeps TLS from anonymous users still serves them', async ({ rig }) => {
  const settings = ['allow_anon_ssl=NO', 'force_anon_logins_ssl=NO', 'force_anon_data_ssl=NO'];
  const site = await startVsftpd(rig, { tls: makeCertificate(rig.root), settings });
  put(site, 'file.bin', SMALL_FILE);
  await assertSaved(rig, await rig.get([site.url('file.bin'), ...site.args]), SMALL_FILE);
});

test('small files share sessions, and a wrong password is tried once for all', async ({ rig }) => {
  const site = await startVsftpd(rig, { needsLogin: true, tls: makeCertificate(rig.root) });
  const names = Array.from({ length: 30 }, (_, index) => `${index}.bin`);
  for (const name of names) put(site, name, contentOf(name));
  const refused = await rig.get([...names.map((name) => site.url(name).replace('s3cret', 'wrong')), ...site.args]);
  expect(problemOf(refused)?.remedy).toEqual({ action: 'sign-in', site: new URL(site.url('')).origin });
  expect(site.count('PASS')).toBe(1);
  assertExit(await rig.get([...names.map(site.url), '--parallel', '2', ...site.args]), 0);
  expect(filesBelow(rig.dir)).toEqual(Object.fromEntries(names.map((name) => [name, name])));
  expect(site.count('PASS')).toBeLessThan(10);
});

test.for(['top/', 'top'])('the link %s brings the tree, without cycles or its password', async (path, { rig }) => {
  const site = await startVsftpd(rig, { needsLogin: true, maxSessions: 3 });
  const top = join(site.root, 'top');
  for (const folder of ['a [1]/deep', 'b']) mkdirSync(join(top, folder), { recursive: true });
  const names = ['.hidden', '-l', 'à 100% #1.txt', 'a [1]/deep/two  spaces.txt', 'b/x -> y.txt'];
  for (const name of names) writeFileSync(join(top, name), name);
  writeFileSync(Buffer.from(join(top, 'caf\xe9.txt'), 'latin1'), 'latin');
  writeFileSync(join(site.root, 'outside.txt'), 'outside');
  symlinkSync('.hidden', join(top, 'alias'));
  symlinkSync('..', join(top, 'up'));
  symlinkSync('.', join(top, 'b/self'));
  symlinkSync('../../b', join(top, 'a [1]/deep/to-b'));
  const result = await rig.get([site.url(path), '--verbose']);
  assertExit(result, 0);
  const saved = filesBelow(rig.path('top'));
  expect(Object.values(saved).sort()).toEqual([...names, 'latin', '.hidden', 'b/x -> y.txt'].sort());
  expect(saved).toMatchObject({ 'café.txt': 'latin', alias: '.hidden', [names[3]]: names[3], [names[2]]: names[2] });
  expect(result.stdout + result.stderr + JSON.stringify(filesBelow(rig.home))).not.toContain('s3cret');
});

test('an MLSD listing cannot name a file outside its folder', async ({ rig }) => {
  const listing = ['type=cdir; .', 'type=file;size=2; ../out', 'type=file;size=2; in.txt', ''].join('\r\n');
  const server = await startScriptedFtp(rig, contentOf('in'), { CWD: '250 Here' }, listing);
  assertExit(await rig.get([server.url('top/')]), 0);
  expect(filesBelow(rig.dir)).toEqual({ 'top/in.txt': 'in' });
});

test('a line break in a path or a login reaches no server', async ({ rig }) => {
  const server = await startScriptedFtp(rig, SMALL_FILE);
  const links = [server.url('a%0D%0ANOOP'), server.url('a%0ANOOP/'), server.url().replace('//', '//a%0D%0ANOOP:b@')];
  for (const link of links) assertFailed(rig, await rig.get([link]), 'invalid-input');
  expect(server.commands.join()).not.toContain('NOOP');
});

test("a fault in the server's set-up is not taken for a wrong login", async ({ rig }) => {
  const server = await startScriptedFtp(rig, SMALL_FILE, { PASS: '500 OOPS: cannot change directory' });
  const result = await rig.get([server.url(), '--give-up', '2']);
  assertFailed(rig, result, 'bad-reply');
  expect(result.stdout).toContain('cannot change directory');
});

test('an HTTP proxy is not bypassed', async ({ rig }) => {
  const server = await startScriptedFtp(rig, SMALL_FILE);
  const proxy = await rig.serve(() => ({ status: 403 }));
  assertFailed(rig, await rig.get([server.url(), '--proxy', proxy.url('/')]), 'proxy');
  expect(server.commands).toEqual([]);
});

test.for([
  ['PASV alone, with another address', { EPSV: '500 No' }],
  ['no REST', { REST: '502 No' }],
  ['no SIZE or MDTM', { SIZE: '502 No', MDTM: '502 No' }],
] as const)('a server with %s gives the file', async ([, replies], { rig }) => {
  const server = await startScriptedFtp(rig, FILE, replies);
  await assertSaved(rig, await rig.get([server.url('file.bin;type=i')]), FILE);
});

test.for([
  ['is longer than its stated size', { SIZE: '213 1000' }],
  ['has no size and ends in a failure', { SIZE: '502 No', end: '426 Aborted' }],
] as const)('a file that %s is not handed over', async ([, replies], { rig }) => {
  const server = await startScriptedFtp(rig, SMALL_FILE, replies);
  assertFailed(rig, await rig.get([server.url(), '--give-up', '2']));
});
