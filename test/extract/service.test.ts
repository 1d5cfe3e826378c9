import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test } from '../service/service-test.ts';
import { contentOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { waitFor } from '../support/wait-for.ts';
import { describeTree, makeTree, run, serveFolder } from './archives.ts';

async function serveZip(world, ...flags) {
  const tree = makeTree(world.root);
  const site = join(world.root, 'site');
  mkdirSync(site);
  run(tree, 'zip', '-ry', ...flags, join(site, 'a.zip'), '.');
  const server = await world.serve(serveFolder(site));
  return { tree: describeTree(tree), urls: readdirSync(site).map((part) => server.url(`/${part}`)) };
}

const is = (status) => (row) => row.extraction?.status === status;

test('a set waits for its last part, across a restart and when sorted by type', async ({ world }) => {
  const { tree, urls } = await serveZip(world, '-s', '64k');
  let app = await world.start();
  await app.call('updateSettings', { extractArchives: true, sortByType: true });
  const late = await app.add(urls[1], { paused: true });
  const { ids } = await app.call('add', { links: urls.toSpliced(1, 1) });
  for (const id of ids) await app.until(id, is('waiting'));
  await waitFor('a paused part not to hold up "when done"', () => !app.totals().followUps);
  await app.close();

  app = await world.start();
  await app.call('resume', { ids: [late] });
  for (const id of [late, ...ids]) await app.until(id, is('extracted'));
  expect(readdirSync(join(world.dir, 'Archives'))).toEqual(['a', 'a.z01', 'a.z02', 'a.z03', 'a.zip']);
  expect(describeTree(join(world.dir, 'Archives/a'))).toEqual(tree);
});

test('a password is asked for and never stored, and the download stays completed', async ({ world }) => {
  const { urls } = await serveZip(world, '-P', 's3cret');
  const app = await world.start();
  const id = await app.add(urls[0], { extract: { deletesArchive: true } });
  expect(await app.until(id, is('failed'))).toMatchObject({
    status: 'completed',
    problem: null,
    extraction: { problem: { code: 'password-needed' } },
  });
  await app.call('extract', { id, password: 's3cret' });
  expect((await app.until(id, is('extracted'))).extraction.folder).toBe(join(world.dir, 'a'));
  await app.close();
  expect(readdirSync(world.dir)).toEqual(['a']);
  for (const file of readdirSync(world.home, { recursive: true, withFileTypes: true }))
    if (file.isFile()) expect(readFileSync(join(file.parentPath, file.name), 'utf8')).not.toContain('s3cret');
});

test("the user's program comes after extracting, and gets the folder of a deleted set once", async ({ world }) => {
  const { urls } = await serveZip(world, '-s', '64k');
  const finishedProgram = join(world.root, 'note.sh');
  writeFileSync(finishedProgram, '#!/bin/sh\necho "$1" >> "$0.log"\n', { mode: 0o755 });
  const app = await world.start();
  await app.call('updateSettings', { finishedProgram, deleteArchives: true });
  const { ids } = await app.call('add', { links: urls, extract: {} });
  await app.until(ids[0], is('extracted'));
  await waitFor('the program to end', () => !app.totals().followUps);
  expect(readFileSync(`${finishedProgram}.log`, 'utf8')).toBe(`${join(world.dir, 'a')}\n`);
});

test('nothing is extracted unasked or after a cancel', async ({ world }) => {
  const { urls } = await serveZip(world);
  const app = await world.start();
  const id = await app.add(urls[0]);
  expect((await app.until(id, 'completed')).extraction).toBeUndefined();
  await Promise.all([app.call('extract', { id }), app.call('cancelExtraction', { id })]);
  expect((await app.row(id)).extraction).toBeUndefined();
  const other = await app.add(urls[0], { name: 'a.docx' });
  await app.until(other, 'completed');
  await expect(app.call('extract', { id: other })).rejects.toThrow('a.docx is not a zip, 7z, RAR or tar archive.');
  expect(readdirSync(world.dir)).toEqual(['a.docx', 'a.zip']);
});

/** Has every part but the second arrive and wait for that one, which is paused. */
async function withPausedPart(app, urls) {
  const late = await app.add(urls[1], { paused: true });
  const { ids } = await app.call('add', { links: urls.toSpliced(1, 1), extract: {} });
  for (const id of ids) await app.until(id, is('waiting'));
  await waitFor('a paused part not to hold up "when done"', () => !app.totals().followUps);
  return { late, ids };
}

test('parts that wait for a paused one are not cleared', async ({ world }) => {
  const app = await world.start();
  await withPausedPart(app, (await serveZip(world, '-s', '64k')).urls);
  expect(await app.call('clearFinished')).toEqual({ ids: [] });
});

test.for(['resume', 'cancelExtraction'])(
  'parts that wait for a paused one get to the program only after "%s", also across a restart',
  async (command, { world }) => {
    const { urls } = await serveZip(world, '-s', '64k');
    const finishedProgram = join(world.root, 'move.sh');
    writeFileSync(finishedProgram, '#!/bin/sh\nmv "$1" "$1.moved"\n', { mode: 0o755 });
    const moved = () => readdirSync(world.dir).filter((name) => name.endsWith('.moved'));
    let app = await world.start();
    await app.call('updateSettings', { finishedProgram });
    const { late, ids } = await withPausedPart(app, urls);
    await app.close();
    app = await world.start();
    await waitFor('the restored work to rest', () => !app.totals().followUps);
    expect(moved()).toEqual([]);

    await app.call(command, command === 'resume' ? { ids: [late] } : { id: ids[0] });
    await waitFor('each part to be moved', () => moved().length === (command === 'resume' ? 4 : 3));
    expect(readdirSync(world.dir).includes('a')).toBe(command === 'resume');
  },
);

test('"when done" waits for a set again once its paused part is resumed', async ({ world }) => {
  const { urls } = await serveZip(world, '-s', '64k');
  const app = await world.start();
  const { late } = await withPausedPart(app, urls);
  await app.call('updateDownload', { id: late, speedLimit: 1024 });
  await app.call('resume', { ids: [late] });
  await waitFor('the set to count', () => app.totals().followUps === 3);
  expect((await app.row(late)).status).not.toBe('completed');
});

test.for([true, false])(
  'a set that is downloaded again waits for its new parts (deleted by Sluice: %s)',
  async (deletesArchive, { world }) => {
    const { tree, urls } = await serveZip(world, '-s', '64k');
    const app = await world.start();
    await app.call('updateSettings', { parallel: 1, speedLimit: 512 * 1024 });
    const { ids: old } = await app.call('add', { links: urls, extract: { deletesArchive } });
    for (const id of old) await app.until(id, is('extracted'));
    const before = await app.rows();
    for (const name of readdirSync(world.dir)) rmSync(join(world.dir, name), { recursive: true });

    const { ids } = await app.call('downloadAgain', { ids: old });
    for (const id of ids) await app.until(id, 'completed');
    await waitFor('extracting to end', () => !app.totals().followUps);
    const rows = await app.rows();
    expect(rows.slice(4).map(({ extraction }) => extraction?.status)).toEqual(Array(4).fill('extracted'));
    expect(rows.slice(0, 4)).toEqual(before);
    expect(describeTree(join(world.dir, 'a'))).toEqual(tree);
  },
);

test("a deleted archive's entry does not stand for a later file of its name", async ({ world }) => {
  const { urls } = await serveZip(world);
  const app = await world.start();
  const id = await app.add(urls[0], { extract: { deletesArchive: true } });
  const row = await app.until(id, is('extracted'));
  await app.until(await app.add((await world.serve(serveFile(contentOf('other')))).url('/a.zip')), 'completed');
  const outcomes = await Promise.allSettled([
    app.pathOf(id),
    app.streams.describe({ id, reader: 'one' }),
    app.call('verify', { id, checksum: '0'.repeat(64) }),
    app.call('extract', { id }),
  ]);
  expect(outcomes).toMatchObject(Array(4).fill({ reason: { code: 'not-found' } }));
  expect(await app.row(id)).toEqual(row);
});
