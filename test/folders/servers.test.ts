import { createHash } from 'node:crypto';
import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { startApache, startPython, startRclone } from '../support/programs/folder-servers.ts';
import { startVsftpd } from '../support/programs/vsftpd.ts';
import { test } from '../support/rig-test.ts';
import { AWKWARD, nginxWith, readTree, treeOf, writeTree } from './trees.ts';

const nginx = (directives) => async (rig) => (await nginxWith(rig, {}, directives)).url('');
const apacheIndex = (options) => (rig, site) =>
  startApache(rig, site, ['autoindex', 'dir'], `Options Indexes FollowSymLinks\nIndexOptions ${options}`);

async function apacheDav(rig, site) {
  writeFileSync(join(rig.root, 'users'), `ann:files:${createHash('md5').update('ann:files:hush').digest('hex')}\n`);
  const modules = ['dav', 'dav_fs', 'authn_core', 'authn_file', 'authz_user', 'auth_digest'];
  const login = 'AuthType Digest\nAuthName files\nAuthUserFile users\nRequire valid-user';
  const origin = await startApache(rig, site, modules, `<Location />\nDav On\n${login}\n</Location>`);
  return origin.replace('//', '//ann:hush@');
}

const SERVERS = {
  nginx: nginx(''),
  'nginx with JSON': nginx('autoindex_format json;'),
  'nginx with XML': nginx('autoindex_format xml;'),
  Apache: apacheIndex('FancyIndexing HTMLTable'),
  "Apache's WebDAV with a Digest login": apacheDav,
  Python: startPython,
  "rclone's index": (rig, site) => startRclone(rig, site, 'http'),
  "rclone's WebDAV": (rig, site) => startRclone(rig, site, 'webdav', '--disable-dir-list'),
};

test.for(Object.keys(SERVERS))(
  '%s gives a tree with awkward names and loops, and no copies later',
  async (name, { rig }) => {
    const site = join(rig.root, 'nginx', 'site');
    writeTree(site, treeOf('secret.txt', 'pub2/beside.txt'));
    writeTree(join(site, 'pub'), AWKWARD);
    symlinkSync('.', join(site, 'pub/again'));
    symlinkSync('..', join(site, 'pub/sub #2/up'));
    const origin = await SERVERS[name](rig, site);

    const first = await rig.get(['--recursive', `${origin}/pub`]);
    expect(first.events.filter(({ error }) => error)).toEqual([]);
    expect(rig.files()).toEqual(['pub']);
    expect(readTree(rig.path('pub'))).toEqual(AWKWARD);

    const second = await rig.get(['--recursive', `${origin}/pub/`]);
    expect(second.events.filter(({ message }) => message?.includes('unchanged'))).toHaveLength(
      Object.keys(AWKWARD).length,
    );
    expect(readTree(rig.path('pub'))).toEqual(AWKWARD);
  },
);

test('real folders that look alike are not taken for a loop', async ({ rig }) => {
  const tree = { f: '1', 'd/f': '2', 'd/d/f': '3', 'd/d/d/f': '4', 'd/d/d/d/f': '5' };
  await rig.get(['-r', (await nginxWith(rig, tree)).link]);
  expect(readTree(rig.path('pub'))).toEqual(tree);
});

test('a folder that goes too deep says so', async ({ rig }) => {
  const nginx = await nginxWith(rig, treeOf('top', `${Array.from({ length: 65 }, (_, level) => level).join('/')}/f`));
  const { events } = await rig.get(['-r', nginx.link]);
  expect(events.flatMap(({ error }) => error?.code ?? [])).toEqual(['limit-exceeded']);
  expect(readTree(rig.path('pub'))).toEqual(treeOf('top'));
});

test('an FTP folder is filtered and updated too', async ({ rig }) => {
  const ftp = await startVsftpd(rig);
  writeTree(join(ftp.root, 'pub'), treeOf('a.iso', 'b.txt', 'old/c.iso', 'd/e.iso', 'd/deep/f.iso'));
  const get = () => rig.get(['-r', '--include', '*.iso', '--exclude', 'old', '--depth', '2', ftp.url('pub/')]);
  await get();
  writeTree(join(ftp.root, 'pub'), { 'a.iso': 'new' }, 1.1e9);
  await get();
  expect(readTree(rig.path('pub'))).toEqual({ 'a.iso': 'new', ...treeOf('d/e.iso') });
});
