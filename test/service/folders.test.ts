import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { plainSource } from '../../main/net/source.ts';
import { contentOf, hashOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

/** A provider in a dozen lines, whose files hold their own path. `tree` builds the top folder's entries. */
async function withProvider(world, tree, { headers = {}, contentAt = (path) => contentOf(path) } = {}) {
  const server = await world.serve((request) => serveFile(contentAt(request.path), { headers })(request));
  const file = (id, name, more = {}) => ({ kind: 'file', link: server.url(`/${id}`), name, ...more });
  const folder = (id, name, entries) => ({ kind: 'folder', link: server.url(`/${id}/`), name, entries });
  const provider = {
    expand: async ({ pathname }) =>
      pathname.endsWith('/') ? folder('top', 'Top', () => tree({ file, folder })) : file(pathname.slice(1)),
    source: ({ link }) => plainSource(link),
  };
  const options = { providers: [{ recognises: () => true, load: async () => provider }] };
  return { server, options, link: server.url('/top/'), app: await world.start(options) };
}
const filesIn = (dir) => readdirSync(dir, { recursive: true }).sort();

test('a folder keeps its tree, with safe and unique names, no cycle, and one row that sums it up', async ({
  world,
}) => {
  const { app, link } = await withProvider(world, async function* ({ file, folder }) {
    yield* [file(1, 'a.txt'), file(2, 'A.txt'), file(3, '../x/y')];
    yield folder('sub', '..', async function* () {
      yield* [file(4, 'b.txt'), folder('top', 'loop', () => [])];
    });
    yield folder('locked', 'locked', () => {
      throw new SluiceError('private-file', msg`It is private.`);
    });
  });
  expect(await app.until(await app.add(link), 'failed')).toMatchObject({
    name: 'Top',
    received: 8,
    group: { files: 5, completed: 4, failed: 1, isListing: false },
    problem: { message: '1 file failed. It is private.' },
  });
  expect(filesIn(join(world.dir, 'Top'))).toEqual(['A (1).txt', '_x_y', 'a.txt', 'unnamed', join('unnamed', 'b.txt')]);
});

test('a subfolder named after a symbolic link does not lead out, not even on a retry', async ({ world }) => {
  const { app, link } = await withProvider(world, async function* ({ file, folder }) {
    yield file(1, 'kept');
    yield folder('sub', 'door', async function* () {
      yield file(2, 'planted');
    });
  });
  const [outside, top] = [join(world.dir, '..', 'outside'), join(world.dir, 'Top')];
  for (const dir of [outside, top]) mkdirSync(dir, { recursive: true });
  symlinkSync(outside, join(top, 'door'));
  const id = await app.add(link);
  await app.until(id, 'failed');
  await app.call('retry', { ids: [id] });
  expect(await app.until(id, 'failed')).toMatchObject({
    group: { completed: 1, failed: 1 },
    problem: { code: 'forbidden', message: expect.stringMatching(/symbolic link/) },
  });
  expect(filesIn(outside)).toEqual([]);
});

test("a folder's speed limit and connections are its files' too", async ({ world }) => {
  const { app, link } = await withProvider(world, async function* ({ file }) {
    yield file(1, 'a');
  });
  const { ids } = await app.call('add', { links: [link], speedLimit: 5e6 });
  await app.until(ids[0], 'completed');
  await app.call('updateDownload', { id: ids[0], connections: 2 });
  const member = (await app.rows()).find(({ groupId }) => groupId);
  expect(await app.call('details', { id: member.id })).toMatchObject({ speedLimit: 5e6, connectionCeiling: 2 });
});

test('files download during the listing, which survives a pause and a restart', async ({ world }) => {
  let isOpen = false;
  const setup = await withProvider(world, async function* ({ file }) {
    yield file(1, 'a');
    if (!isOpen) await waitFor('the pause', async () => (await setup.app.rows())[0].status === 'paused');
    yield file(2, 'b');
  });
  await setup.app.call('updateSettings', { parallel: 1 });
  const id = await setup.app.add(setup.link);
  await setup.app.until(id, ({ group }) => group?.completed === 1 && group.isListing);
  await setup.app.call('pause', { ids: [id] });
  await setup.app.close();

  isOpen = true;
  const app = await world.start(setup.options);
  await app.call('resume', { ids: [id] });
  expect((await app.until(id, 'completed')).group).toMatchObject({ files: 2, completed: 2 });
  await app.call('remove', { ids: [id] });
  expect([await app.rows(), setup.server.requests.length]).toEqual([[], 2]);
});

test.for([
  ['checksums', true, {}, ['/2', '/3']],
  ['only dates', false, {}, ['/1', '/2', '/3']],
  ['nothing to compare', false, { 'last-modified': undefined }, ['/1', '/2', '/3']],
])(
  'adding a folder again brings only what is missing or changed, given %s',
  async ([, hasChecksums, headers, asked], { world }) => {
    let version = 'old';
    const contentAt = (path) => contentOf(path === '/2' ? version : path);
    const { app, link, server } = await withProvider(
      world,
      async function* ({ file }) {
        const known = (id) => (hasChecksums ? { checksum: `md5:${hashOf(contentAt(`/${id}`), 'md5')}` } : {});
        for (const id of version === 'old' ? [1, 2] : [1, 2, 3]) yield file(id, `${id}.txt`, known(id));
      },
      { headers, contentAt },
    );
    await app.until(await app.add(link), 'completed');
    writeFileSync(join(world.dir, 'Top', 'mine.txt'), '');
    version = 'new';
    server.requests.length = 0;
    for (let again = 0; again < 2; again++) await app.until(await app.add(link), 'completed');
    expect(filesIn(join(world.dir, 'Top'))).toEqual(['1.txt', '2 (1).txt', '2.txt', '3.txt', 'mine.txt']);
    expect([...new Set(server.requests.map(({ path }) => path))].sort()).toEqual(asked);
  },
);

test("a folder's files take its place in the queue, and a link can be moved ahead of it", async ({ world }) => {
  const { app, link, server } = await withProvider(world, async function* ({ file }) {
    yield* [file(1, 'a'), file(2, 'b')];
  });
  const { ids } = await app.call('add', { links: [link, server.url('/later')], paused: true });
  await app.call('resume', { ids: [ids[0]] });
  await app.until(ids[0], 'completed');
  const names = async () => (await app.call('list')).downloads.map(({ name }) => name);
  expect(await names()).toEqual(['Top', 'a', 'b', 'later']);
  await app.call('move', { ids: [ids[1]], before: ids[0] });
  expect(await names()).toEqual(['later', 'Top', 'a', 'b']);
});
