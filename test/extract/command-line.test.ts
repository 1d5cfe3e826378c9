import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { serveFile, wholeReply } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { describeTree, FIXTURES, makeTree, run, SEVEN_ZIP, serveFolder } from './archives.ts';

async function serveArchive(rig, name, ...flags) {
  const tree = makeTree(rig.root);
  const site = join(rig.root, 'site');
  mkdirSync(site);
  run(tree, SEVEN_ZIP, 'a', '-snl', ...flags, join(site, name), '.');
  const server = await rig.serve(serveFolder(site));
  return { tree: describeTree(tree), urls: readdirSync(site).map((part) => server.url(`/${part}`)) };
}

test('--extract extracts a set once, and --delete-archive deletes its parts', async ({ rig }) => {
  const { tree, urls } = await serveArchive(rig, 'a.7z', '-v64k', '-ps3cret');
  const env = { SLUICE_ARCHIVE_PASSWORD: 's3cret' };
  const { code, events, stdout, stderr } = await rig.get([...urls, '--extract', '--delete-archive', '--verbose'], {
    env,
  });
  expect(events.slice(-2)).toMatchObject([
    { event: 'extracted', path: rig.path('a'), files: 5 },
    { event: 'summary', completed: 4, extracted: 1, notExtracted: 0 },
  ]);
  expect(code).toBe(0);
  expect(rig.files()).toEqual(['a']);
  expect(describeTree(rig.path('a'))).toEqual(tree);
  expect(stdout + stderr).not.toContain('s3cret');
});

test('a failed extraction keeps the download, says why and exits with 1', async ({ rig }) => {
  const { urls } = await serveArchive(rig, 'a.zip', '-ps3cret');
  const { code, stderr } = await rig.sluice(['get', '-q', '-d', rig.dir, '--extract', '--delete-archive', ...urls])
    .done;
  expect(stderr).toMatch(/Not extracted a.zip: The archive needs a password.*SLUICE_ARCHIVE_PASSWORD/);
  expect(code).toBe(1);
  expect(rig.files()).toEqual(['a.zip']);
});

// Runs a command on a terminal, and types one answer at each prompt.
const TYPIST = `
import os, pty, sys
answers = [b'wrong\\r', b's3cret\\r']
def read(fd):
    data = os.read(fd, 4096)
    if b'Password for' in data: os.write(fd, answers.pop(0))
    return data
sys.exit(os.waitstatus_to_exitcode(pty.spawn(sys.argv[1:], read)))`;

test('a terminal is asked for the password, which is not shown', async ({ rig }) => {
  const { tree, urls } = await serveArchive(rig, 'a.zip', '-ps3cret', '-mem=AES256');
  const wrap = (command) => ['python3', '-c', TYPIST, ...command];
  const { code, stdout } = await rig.sluice(['get', '-d', rig.dir, '--extract', ...urls], { wrap }).done;
  expect(stdout).toMatch(/needs a password.*Password for a.zip: .*password is wrong.*Extracted /s);
  expect(stdout).not.toContain('s3cret');
  expect(code).toBe(0);
  expect(describeTree(rig.path('a'))).toEqual(tree);
});

test('zip needs no program, and 7z and RAR name what to install', async ({ rig }) => {
  const { urls } = await serveArchive(rig, 'a.7z');
  run(join(rig.root, 'tree'), 'zip', '-r', '../site/b.zip', '.');
  const rar = (await rig.serve(serveFolder(FIXTURES))).url('/stored.rar');
  const links = [...urls, urls[0].replace('a.7z', 'b.zip'), rar];
  const { code, events } = await rig.get([...links, '--extract'], { env: { PATH: rig.home } });
  expect(events.filter(({ event }) => event.endsWith('extracted'))).toMatchObject([
    { name: 'a.7z', error: { code: 'unsupported', message: expect.stringContaining('package 7zip') } },
    { name: 'b.zip', event: 'extracted' },
    { name: 'stored.rar', error: { code: 'unsupported', message: expect.stringContaining('package unar') } },
  ]);
  expect(code).toBe(1);
});

test('a folder that is fetched again has only those archives extracted that need it', async ({ rig }) => {
  const zipOf = (text) => {
    writeFileSync(join(rig.root, 'a.txt'), text);
    run(rig.root, 'zip', 'a.zip', 'a.txt');
    return serveFile(contentOf(readFileSync(join(rig.root, 'a.zip'))));
  };
  let archive = zipOf('first');
  const index = contentOf('<title>Index of /pub</title><a href="a.zip">a.zip</a>');
  const server = await rig.serve((request) =>
    request.path === '/pub/' ? wholeReply(index, { headers: { 'content-type': 'text/html' } }) : archive(request),
  );
  async function filesAfter(...flags) {
    expect((await rig.get(['-r', server.url('/pub/'), ...flags])).code).toBe(0);
    return readdirSync(rig.path('pub'));
  }
  expect(await filesAfter()).toEqual(['a.zip']);
  expect(await filesAfter('--extract')).toEqual(['a', 'a.zip']);
  expect(await filesAfter('--extract')).toEqual(['a', 'a.zip']);
  rmSync(rig.path('pub/a'), { recursive: true });
  expect(await filesAfter('--extract')).toEqual(['a', 'a.zip']);
  archive = zipOf('the second version');
  expect(await filesAfter('--extract')).toEqual(['a', 'a (1)', 'a.zip']);
  expect(readFileSync(rig.path('pub/a (1)/a.txt'), 'utf8')).toBe('the second version');
});
