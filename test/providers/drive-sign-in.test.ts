import { readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { CLIENT } from '../support/google/oauth-routes.ts';
import { fileLink } from '../support/google/stand-in.ts';
import { assertExit } from '../support/outcomes.ts';
import { test } from '../support/rig-test.ts';
import { errorsOf, logIn, treeOf, withGoogle } from './google-rig.ts';

const owned = (id, owner) => ({ id, name: id, content: contentOf(id), owner });

test('each of several accounts fetches its own files, and signing out revokes', async ({ rig }) => {
  const { google, get, logIn } = await withGoogle(rig, [
    owned('a', 'first@example.com'),
    owned('b', 'second@example.com'),
  ]);
  const first = await logIn();
  expect(first.stdout).toContain('Signed in as Owner of first@example.com (first@example.com).');
  google.oauth.user = 'second@example.com';
  await logIn();
  const result = await get(fileLink('a'), fileLink('b'));
  expect(treeOf(rig.dir)).toEqual({ a: 'a', b: 'b' });
  expect(JSON.stringify([first, result])).not.toContain('hush');
  expect(statSync(join(rig.home, 'accounts.json')).mode & 0o077).toBe(0);

  assertExit(await rig.sluice(['logout', 'google', 'first@example.com'], { env: google.env }).done, 0);
  expect([...google.oauth.grants.values()]).toEqual(['second@example.com']);
  expect(errorsOf(await get(fileLink('a')))).toMatchObject([{ code: 'private-file' }]);
  assertExit(await rig.sluice(['logout', 'google'], { env: google.env }).done, 0);
  for (const name of ['accounts.json', 'accounts.json.bak'])
    expect(readFileSync(join(rig.home, name), 'utf8')).not.toContain('hush');
});

test('a callback with the wrong state is refused, and the real one still works', async ({ rig }) => {
  const { logIn } = await withGoogle(rig, []);
  const result = await logIn([], async (url) => {
    const callback = new URL(url).searchParams.get('redirect_uri');
    expect((await fetch(`${callback}?code=forged&state=guess`)).status).toBe(400);
    await fetch(url);
  });
  assertExit(result, 0);
});

test.for([
  ['consent is refused', { consents: false }, {}, /refused in the browser/],
  ['Drive is left unticked', { grantedScope: 'email' }, {}, /tick the box/],
  ['the secret is wrong', {}, { GOOGLE_CLIENT_SECRET: 'hush-wrong' }, /Check its ID and secret/],
])('when %s, the result says so', async ([, answer, env, message], { rig }) => {
  const { google } = await withGoogle(rig, []);
  Object.assign(google.oauth, answer);
  const { code, stderr } = await logIn(rig, { ...google.env, ...env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(message)]);
  expect(stderr).not.toContain('hush');
});

test("the client comes from Google's credentials file, and its absence is explained", async ({ rig }) => {
  const { google } = await withGoogle(rig, []);
  const env = { SLUICE_GOOGLE_ORIGIN: google.env.SLUICE_GOOGLE_ORIGIN };
  const path = join(rig.root, 'client.json');
  const refusal = async (...args) => (await rig.sluice(['login', 'google', ...args], { env }).done).stderr;
  expect(await refusal()).toMatch(/needs your own Google OAuth client/);
  writeFileSync(path, JSON.stringify({ web: { client_id: CLIENT.id } }));
  expect(await refusal('--credentials', path)).toMatch(/Desktop app/);
  writeFileSync(path, JSON.stringify({ installed: { client_id: CLIENT.id, client_secret: CLIENT.secret } }));
  assertExit(await logIn(rig, env, ['--credentials', path]), 0);
  assertExit(await logIn(rig, env), 0);
});
