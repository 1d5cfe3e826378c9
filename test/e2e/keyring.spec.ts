// GNOME's real keyring, on a session bus of the test's own.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensurePackages, KEYRING } from '../../scripts/system-packages.js';
import { serveFile } from '../support/reply.ts';
import { FILE } from '../support/samples.ts';
import { command } from './app.ts';
import { expectStatus } from './fixtures.ts';
import { expect, test } from './window.ts';

/** It starts no service by itself, so the keyring is there only when the test runs it. */
const busConfig = (socket) => `<busconfig><type>session</type><listen>unix:path=${socket}</listen>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>`;

const ASK_IF_LOCKED = [
  '--print-reply',
  '--dest=org.freedesktop.secrets',
  '/org/freedesktop/secrets/collection/login',
  'org.freedesktop.DBus.Properties.Get',
  'string:org.freedesktop.Secret.Collection',
  'string:Locked',
];

const storedIn = (profile) =>
  readdirSync(profile)
    .filter((name) => name.includes('.json'))
    .map((name) => readFileSync(join(profile, name), 'utf8'))
    .join();

const daemons = [];
test.afterEach(() => {
  for (const daemon of daemons.splice(0)) daemon.kill();
});

test('the keyring is claimed only while it holds the key', async ({ launch, folders, serve }) => {
  test.skip(process.platform !== 'linux', 'It runs GNOME Keyring.');
  ensurePackages(KEYRING);
  const [socket, config] = ['bus', 'bus.conf'].map((name) => join(folders.root, name));
  writeFileSync(config, busConfig(socket));
  const env = {
    DBUS_SESSION_BUS_ADDRESS: `unix:path=${socket}`,
    XDG_CURRENT_DESKTOP: 'GNOME',
    XDG_DATA_HOME: join(folders.root, 'data'),
    XDG_RUNTIME_DIR: folders.root,
    GNOME_KEYRING_CONTROL: '',
  };
  const options = { env: { ...process.env, ...env, HOME: folders.root } };
  const bus = spawn('dbus-daemon', [`--config-file=${config}`, '--nofork', '--print-address'], options);
  daemons.push(bus);
  const claimOf = async ({ page }) => (await command(page, 'snapshot', {})).secretStorage;
  await once(bus.stdout, 'data');
  const without = await launch([], env);
  expect(await claimOf(without)).toBe('file');
  await without.quit();

  const keyring = spawn('gnome-keyring-daemon', ['--foreground', '--unlock', '--components=secrets'], options);
  daemons.push(keyring);
  keyring.stdin.end('login password');
  await expect.poll(() => spawnSync('dbus-send', ASK_IF_LOCKED, options).stdout.toString()).toContain('boolean false');

  const cookies = new Set();
  const origin = await serve((request) => {
    cookies.add(request.headers.cookie);
    return serveFile(FILE)(request);
  });
  const first = await launch([], env);
  expect(await claimOf(first)).toBe('keyring');
  const download = { links: [origin.url('/private.bin')], headers: { cookie: 'session=hush' }, paused: true };
  const { ids } = await command(first.page, 'add', download);
  await first.quit();
  expect(storedIn(folders.profile)).not.toContain('hush');
  // "djEx" is v11, the tag of a key from the keyring, in base64.
  expect(storedIn(folders.profile)).toMatch(/"keyring": ?"djEx/);

  const second = await launch([], env);
  await command(second.page, 'resume', { ids });
  await expectStatus(second.page, 'private.bin', 'completed');
  expect([...cookies]).toEqual(['session=hush']);
  await second.quit();
});
