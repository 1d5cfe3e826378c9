import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect } from 'vitest';
import { HUB_TOKEN, startHub } from '../support/hugging-face.ts';
import { assertExit } from '../support/outcomes.ts';
import { withHeaders } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';

const FILES = {
  '.gitattributes': '*.bin lfs',
  'config.json': '{}',
  empty: '',
  'index.html': '<!doctype html><html></html>',
  'model.bin': 'weights',
  'sub dir/é #1%.txt': 'awkward',
  'sub dir/deep/part.bin': 'more weights',
};
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

async function setUp(rig) {
  const hub = await startHub();
  rig.defer(hub.close);
  hub.commit('main', FILES);
  const get = (path, args: string[] = [], env = {}) =>
    rig.get([path.startsWith('/') ? hub.server.url(path) : path, ...args], {
      env: { HF_ENDPOINT: hub.server.url('/'), HF_HOME: rig.home, HF_TOKEN: '', ...env },
    });
  const saved = () =>
    Object.fromEntries(
      readdirSync(rig.dir, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && !/\.part|^\.sluice/.test(entry.name))
        .map(({ parentPath, name }) => join(parentPath, name))
        .map((path) => [relative(rig.dir, path), readFileSync(path, 'utf8')]),
    );
  return { hub, get, saved };
}

test('a gated repository comes whole from one commit, and its token stays with the hub', async ({ rig }) => {
  const { hub, get, saved } = await setUp(rig);
  hub.access = 'gated';
  hub.server.respond = (request) => {
    if (request.index === 1) hub.commit('main', { 'config.json': 'newer' });
    return request.index === 2 ? { status: 429, headers: { ratelimit: '"api";r=0;t=1' } } : hub.respond(request);
  };
  const result = await get('https://huggingface.co/org/repo', ['--recursive', '--verbose'], { HF_TOKEN: HUB_TOKEN });
  assertExit(result, 0);
  expect(saved()).toEqual(under('repo', FILES));
  const [, , limited, next] = hub.server.requests.filter(({ path }) => path.startsWith('/api/'));
  expect(limited.status === 429 && next.at - limited.at).toBeGreaterThan(900);
  expect(hub.storage.requests.length).toBeGreaterThan(0);
  expect(JSON.stringify(hub.storage.requests) + result.stdout + result.stderr).not.toContain(HUB_TOKEN);
});

test.for([
  ['/datasets/org/repo/tree/main/sub%20dir/deep', { 'deep/part.bin': 'more weights' }],
  ['/org/repo/tree/feature%2Fx', { 'repo/a/b.txt': 'branch' }],
  ['/org/repo/tree/feature/x/a', { 'a/b.txt': 'branch' }],
  ['/org/repo/blob/feature/x/a/b.txt', { 'b.txt': 'branch' }],
  ['/org/repo/tree/refs/pr/7', { 'repo/pr.bin': 'proposed' }],
])('%s gives its files', async ([path, files], { rig }) => {
  const { hub, get, saved } = await setUp(rig);
  hub.commit('feature/x', { 'a/b.txt': 'branch' });
  hub.commit('refs/pr/7', { 'pr.bin': 'proposed' });
  assertExit(await get(path, ['--recursive']), 0);
  expect(saved()).toEqual(files);
});

test.for([
  ['/org/repo/tree/main/sub%20dir', ['--recursive']],
  ['/org/repo/blob/main/config.json', []],
  ['/org/repo/resolve/main/model.bin', []],
])('altered bytes of %s get no name', async ([path, args], { rig }) => {
  const { hub, get, saved } = await setUp(rig);
  hub.alter = (text) => `X${text.slice(1)}`;
  const result = await get(path, args);
  assertExit(result, 1);
  expect(result.stdout).toContain('checksum-mismatch');
  expect(saved()).toEqual({});
});

test("a file needs no API, and the user's own header comes before the token", async ({ rig }) => {
  const { hub, get, saved } = await setUp(rig);
  hub.access = 'private';
  hub.server.respond = (request) =>
    request.path.startsWith('/api/')
      ? { status: 500 }
      : withHeaders(hub.respond(request), { 'x-repo-commit': undefined });
  const header = ['--header', `Authorization: Bearer ${HUB_TOKEN}`];
  assertExit(await get('/org/repo/resolve/main/model.bin?download=true', header, { HF_TOKEN: 'hf_stranger' }), 0);
  expect(saved()).toEqual({ 'model.bin': 'weights' });
});

test("the official client's token file is used, and an expired token does not close a public file", async ({ rig }) => {
  const { hub, get } = await setUp(rig);
  assertExit(await get('/org/repo/blob/main/config.json', [], { HF_TOKEN: 'hf_expired' }), 0);
  hub.access = 'private';
  writeFileSync(join(rig.home, 'token'), `${HUB_TOKEN}\n`);
  assertExit(await get('/org/repo/blob/main/model.bin'), 0);
});

test.for([
  ['gated', '/org/repo/blob/main/model.bin', '', /is gated.*Put an access token in HF_TOKEN/],
  ['gated', '/org/repo/blob/main/model.bin', 'hf_stranger', /is gated, and this token has no access/],
  ['private', '/org/repo', 'hf_expired', /does not exist, or is private.*refused the access token/],
  ['public', '/org/none', HUB_TOKEN, /org\/none was not found/],
  ['public', '/org/repo/tree/v9/sub', '', /no branch, tag or commit named v9\./],
  ['public', '/org/repo/tree/main/none', '', /nothing named none/],
])('%s %s with the token "%s" says why it fails', async ([access, path, token, message], { rig }) => {
  const { hub, get } = await setUp(rig);
  hub.access = access as typeof hub.access;
  const result = await get(path, ['--recursive'], { HF_TOKEN: token });
  assertExit(result, 1);
  expect(result.stdout).toMatch(message);
});

test('a listing is not followed to another origin', async ({ rig }) => {
  const { hub, get } = await setUp(rig);
  hub.server.respond = (request) =>
    withHeaders(hub.respond(request), { link: `<${hub.storage.url('/next')}>; rel="next"` });
  const result = await get('/org/repo', ['--recursive']);
  assertExit(result, 1);
  expect(result.stdout).toContain('continues on another site');
  expect(hub.storage.requests.map(({ path }) => path)).not.toContain('/next');
});

test('without --recursive a repository link gives its page and a hint', async ({ rig }) => {
  const { get } = await setUp(rig);
  const result = await get('/org/repo');
  assertExit(result, 0);
  expect(result.stdout).toContain('add --recursive');
});

test('a second run fetches only what a new commit changed', async ({ rig }) => {
  const { hub, get, saved } = await setUp(rig);
  assertExit(await get('/org/repo', ['--recursive']), 0);
  const files = { ...FILES, 'config.json': '[]' };
  const commit = hub.commit('main', files);
  hub.server.requests.length = 0;
  assertExit(await get('/org/repo', ['--recursive']), 0);
  expect(saved()).toEqual(under('repo', files));
  const fetched = hub.server.requests.map(({ path }) => path).filter((path) => path.includes('/resolve/'));
  expect([...new Set(fetched)]).toEqual([`/org/repo/resolve/${commit}/config.json`]);
});

test('a repository cannot plant hidden folders or a .git file', async ({ rig }) => {
  const { hub, get, saved } = await setUp(rig);
  hub.commit('main', { '.git/config': 'a', 'sub/.git': 'b', 'sub/.zarray': 'c' });
  assertExit(await get('/org/repo', ['--recursive']), 0);
  expect(saved()).toEqual(under('repo', { 'git/config': 'a', 'sub/git': 'b', 'sub/.zarray': 'c' }));
});
