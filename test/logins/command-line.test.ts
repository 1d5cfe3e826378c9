import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { basic, demandsBasic, demandsDigest } from '../support/faults/logins.ts';
import { assertExit, assertFailed, assertSaved, problemOf } from '../support/outcomes.ts';
import { startApache } from '../support/programs/folder-servers.ts';
import { startNginx } from '../support/programs/nginx.ts';
import { redirect, serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED, SMALL_FILE } from '../support/samples.ts';

function write(rig, name, text) {
  writeFileSync(join(rig.root, name), text);
  return join(rig.root, name);
}
function netrc(rig, text = 'machine 127.0.0.1 login ann password hush') {
  write(rig, '.netrc', text);
  return { env: { HOME: rig.root, USERPROFILE: rig.root } };
}
const sentLogins = (server) => server.requests.flatMap(({ headers }) => headers.authorization ?? []);

test.for([
  { algorithm: 'MD5', qop: '' },
  { algorithm: 'MD5-sess', qop: 'auth-int' },
  { algorithm: 'SHA-256', uses: 1 },
  { algorithm: 'SHA-256-sess', uses: 3 },
  { algorithm: 'SHA-512-256' },
])('Digest works on many connections, and is preferred to Basic: %o', async (options, { rig }) => {
  const server = await rig.serve(demandsDigest(serveFile(FILE, PACED), options));
  const result = await rig.get([server.url('/file.bin?a=1,2'), '--verbose'], netrc(rig));
  await assertSaved(rig, result, FILE);
  expect(server.requests.filter(({ status }) => status === 206).length).toBeGreaterThan(1);
  expect(sentLogins(server).join()).not.toContain('Basic');
  expect(result.stderr).toContain('Answering with digest');
  expect(result.stdout + result.stderr).not.toMatch(/hush|response=/);
});

test('Apache takes the right password by Digest, and refuses a wrong one', async ({ rig }) => {
  write(rig, 'file.bin', FILE.read());
  write(rig, 'users', `ann:files:${createHash('md5').update('ann:files:hüsh').digest('hex')}\n`);
  const modules = ['authn_core', 'authn_file', 'authz_user', 'auth_digest'];
  const directives = `
    <Location />
      AuthType Digest
      AuthName files
      AuthUserFile users
      Require valid-user
    </Location>`;
  const link = `${await startApache(rig, rig.root, modules, directives)}/file.bin?x=1`;
  expect(problemOf(await rig.get([link], netrc(rig))).message).toContain('refused the user name and password');
  await assertSaved(rig, await rig.get([link], netrc(rig, 'machine 127.0.0.1 login ann password hüsh')), FILE);
});

test("nginx's Basic is asked for once, and then sent with every range", async ({ rig }) => {
  const users = write(rig, 'users', 'ann:{PLAIN}hush\n');
  const nginx = await startNginx(rig, FILE, `limit_rate 1500k; auth_basic files; auth_basic_user_file ${users};`);
  await assertSaved(rig, await rig.get([nginx.url()], netrc(rig)), FILE);
  expect(nginx.log().filter(({ status }) => status === 401)).toHaveLength(1);
});

test("the default entry goes to a link's site, and not to one that a redirect names", async ({ rig }) => {
  const other = await rig.serve(demandsBasic(serveFile(SMALL_FILE)));
  const origin = await rig.serve(() => redirect(other.url()));
  const options = netrc(rig, 'default login ann password hush');
  expect(problemOf(await rig.get([origin.url()], options))).toMatchObject({
    code: 'access-denied',
    remedy: { action: 'sign-in', site: other.url('') },
  });
  expect(sentLogins(other)).toEqual([]);
  await assertSaved(rig, await rig.get([other.url()], options), SMALL_FILE);
});

test('a login does not follow a redirect onwards, down to plain HTTP, or to another Host', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const plain = await rig.serve(demandsBasic(serveFile(SMALL_FILE)));
  const secure = await rig.serve(
    demandsBasic(() => redirect(plain.url())),
    { tls },
  );
  assertFailed(rig, await rig.get([secure.url(), '--ca', tls.caFile], netrc(rig)), 'access-denied');
  assertFailed(rig, await rig.get([plain.url(), '-H', 'Host: other.test'], netrc(rig)), 'access-denied');
  expect(sentLogins(secure)).toEqual([basic('ann:hush')]);
  expect(sentLogins(plain)).toEqual([]);
});

test('a long list does not hammer a site with a wrong password', async ({ rig }) => {
  const server = await rig.serve(demandsBasic(serveFile(SMALL_FILE), 'ann:other'));
  const result = await rig.get([server.url('/[1-20].bin'), '--parallel', '1'], netrc(rig));
  assertExit(result, 1);
  expect(sentLogins(server)).toHaveLength(3);
  expect(problemOf(result).message).toContain('refused the user name and password');
});

test("a file's cookies stay at their site, and yield to --cookie", async ({ rig }) => {
  const other = await rig.serve(serveFile(SMALL_FILE));
  const origin = await rig.serve(() => redirect(other.url().replace('127.0.0.1', 'localhost')));
  const jar = write(rig, 'jar', '127.0.0.1\tFALSE\t/\tFALSE\t0\ta\thush\n127.0.0.1\tFALSE\t/\tFALSE\t0\tb\told\n');
  await assertSaved(rig, await rig.get([origin.url(), '--load-cookies', jar, '--cookie', 'b=new']), SMALL_FILE);
  expect(origin.requests[0].headers.cookie).toBe('a=hush; b=new');
  expect(other.requests[0].headers.cookie).toBeUndefined();
});

test('unusable files are refused by their cause, and never quoted', async ({ rig }) => {
  const [one, other] = [makeCertificate(rig.root), makeCertificate(rig.root)];
  for (const [flags, cause] of [
    [['--load-cookies', write(rig, 'jar', '[{"value":"hush"}]')], 'Netscape format'],
    [['--cert', one.certFile], 'needs its private key'],
    [['--cert', one.certFile, '--key', other.keyFile], 'does not belong'],
    [['--key', one.keyFile], 'needs --cert'],
  ]) {
    const result = await rig.get(['http://127.0.0.1:1/', ...flags]);
    assertExit(result, 2);
    expect(result.stdout + result.stderr).toContain(cause);
    expect(result.stdout + result.stderr).not.toContain('hush');
  }
});

test.for(['TLSv1.2', 'TLSv1.3'])('a client certificate that is wanted is named so, in %s', async (version, { rig }) => {
  const [tls, client] = [makeCertificate(rig.root), makeCertificate(rig.root)];
  const demands = { ...tls, ca: readFileSync(client.caFile), requestCert: true, maxVersion: version };
  const server = await rig.serve(serveFile(FILE), { tls: demands });
  const origin = await rig.serve(() => redirect(server.url()), { tls });
  const flags = ['--ca', tls.caFile, '--cert', client.certFile, '--key', client.keyFile];
  for (const args of [
    [server.url(), '--ca', tls.caFile],
    [origin.url(), ...flags],
  ]) {
    expect(problemOf(await rig.get(args))).toMatchObject({
      code: 'certificate',
      message: expect.stringContaining('wants a client certificate'),
      remedy: { action: 'choose-certificate', site: server.url('') },
    });
  }
  await assertSaved(rig, await rig.get([server.url(), ...flags]), FILE);
});

test('having no cipher in common is not blamed on a client certificate', async ({ rig }) => {
  const tls = makeCertificate(rig.root);
  const server = await rig.serve(serveFile(FILE), { tls: { ...tls, maxVersion: 'TLSv1.2', ciphers: 'AES128-SHA' } });
  const result = await rig.get([server.url(), '--ca', tls.caFile, '--give-up', '1']);
  expect(problemOf(result).message).toContain('refused the TLS handshake');
});

test("nginx's pages about client certificates are understood", async ({ rig }) => {
  const [tls, client] = [makeCertificate(rig.root), makeCertificate(rig.root)];
  const nginx = await startNginx(rig, FILE, `ssl_verify_client on; ssl_client_certificate ${client.caFile};`, tls);
  const get = (own?) =>
    rig.get([nginx.url(), '--ca', tls.caFile, ...(own ? ['--cert', own.certFile, '--key', own.keyFile] : [])]);
  expect(problemOf(await get()).message).toContain('wants a client certificate');
  expect(problemOf(await get(tls)).message).toContain('refused the client certificate');
  await assertSaved(rig, await get(client), FILE);
});
