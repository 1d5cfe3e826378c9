import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { plainSource } from '../../main/net/source.ts';
import { contentOf } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { waitFor } from '../support/wait-for.ts';
import { test } from './service-test.ts';

const small = serveFile(contentOf('hello'));
const linesOf = (path) => (existsSync(path) ? readFileSync(path, 'utf8').trim().split('\n') : []);

async function withProgram(world, body) {
  const program = join(world.root, 'my program');
  writeFileSync(program, `#!/bin/sh\nroot='${world.root}'\n${body}\n`, { mode: 0o755 });
  const [app, server] = [await world.start(), await world.serve(small)];
  await app.call('updateSettings', { finishedProgram: program });
  const addMany = async (length) =>
    (await app.call('add', { links: Array.from({ length }, (_, index) => server.url(`/${index}.txt`)) })).ids;
  return { app, server, program, addMany, calls: () => linesOf(join(world.root, 'calls')) };
}

const settled = (app) =>
  waitFor('all work to end', () => {
    const { running, queued, followUps } = app.totals();
    return running + queued === 0 && !followUps;
  });

test('the program gets the full path as its one argument, untouched by a shell, once', async ({ world }) => {
  const { app, server, calls } = await withProgram(world, `printf '%s\\n' "$# $1 $(cat "$1")" >> "$root/calls"`);
  const name = "-a b; $(touch made) 'c'.txt";
  const id = await app.add(server.url('/a'), { name });
  await settled(app);
  await app.call('move', { ids: [id], before: null });
  await app.close();
  await settled(await world.start());
  expect(calls()).toEqual([`1 ${join(world.dir, name)} hello`]);
  expect(readdirSync(world.dir)).toEqual([name]);
});

test('four run at a time, their entries are not cleared, and the rest run after a restart', async ({ world }) => {
  const body = 'echo "$1" >> "$root/calls"; while [ -d "$root" ] && [ ! -e "$root/go" ]; do sleep 0.05; done';
  const { app, addMany, calls } = await withProgram(world, body);
  await addMany(7);
  await waitFor('all to finish', () => app.totals().followUps === 7 && calls().length >= 4);
  expect(await app.call('clearFinished')).toEqual({ ids: [] });
  await app.close();
  expect(calls()).toHaveLength(4);
  writeFileSync(join(world.root, 'go'), '');
  await settled(await world.start());
  expect([calls().length, new Set(calls()).size]).toEqual([7, 7]);
});

test('a copy of a download that waits for the program does not run it unfinished', async ({ world }) => {
  const body = 'echo "$1" >> "$root/calls"; while [ -d "$root" ] && [ ! -e "$root/go" ]; do sleep 0.05; done';
  const { app, addMany, calls } = await withProgram(world, body);
  await addMany(4);
  await waitFor('four programs', () => calls().length === 4);
  let isGone = false;
  const server = await world.serve((request) => (isGone ? { status: 404 } : small(request)));
  const id = await app.add(server.url('/once.txt'));
  await app.until(id, 'completed');
  isGone = true;
  const [copy] = (await app.call('downloadAgain', { ids: [id] })).ids;
  await app.call('pause', { ids: [copy] });
  await app.close();
  writeFileSync(join(world.root, 'go'), '');
  await settled(await world.start());
  expect(calls().slice(4)).toEqual([join(world.dir, 'once.txt')]);
});

test('failures are in each log and in one notice, and the files stay complete', async ({ world }) => {
  const { app, server, program, addMany } = await withProgram(world, 'exit 3');
  const ids = await addMany(12);
  await settled(app);
  const lastLine = async (id) => (await app.call('details', { id })).log.at(-1).text;
  for (const id of ids) expect(await lastLine(id)).toBe(`${program} ended with exit code 3.`);
  const { notices, downloads } = await app.call('snapshot');
  expect(notices).toHaveLength(1);
  expect(downloads.map(({ status }) => status)).toEqual(Array(12).fill('completed'));

  rmSync(program);
  const id = await app.add(server.url('/late.txt'));
  await settled(app);
  expect(await lastLine(id)).toBe(`${program} could not be started (ENOENT).`);
});

test('a program that cannot be run is refused when it is set', async ({ world }) => {
  const app = await world.start();
  const set = (finishedProgram) => app.call('updateSettings', { finishedProgram });
  writeFileSync(join(world.root, 'text'), '');
  await expect(set('true')).rejects.toThrow('full path');
  await expect(set('/bin/sh -c')).rejects.toThrow('There is no program');
  await expect(set(world.root)).rejects.toThrow('There is no program');
  await expect(set(join(world.root, 'text'))).rejects.toThrow('not marked as executable');
});

test('clearing takes completed entries and whole folders, and leaves the files', async ({ world }) => {
  let isBroken = true;
  const server = await world.serve((request) => (isBroken && request.path === '/b' ? { status: 404 } : small(request)));
  const file = (name) => ({ kind: 'file', link: server.url(`/${name}`), name });
  async function* entries() {
    yield* [file('a'), file('b')];
  }
  const provider = {
    expand: async ({ pathname, href }) =>
      pathname === '/top/' ? { kind: 'folder', link: href, name: 'Top', entries } : file(pathname.slice(1)),
    source: ({ link }) => plainSource(link),
  };
  const app = await world.start({ providers: [{ recognises: () => true, load: async () => provider }] });
  const [folder, single] = [await app.add(server.url('/top/')), await app.add(server.url('/c'))];
  const paused = await app.add(server.url('/d'), { paused: true });
  await settled(app);
  expect(await app.call('clearFinished')).toEqual({ ids: [single] });

  isBroken = false;
  await app.call('retry', { ids: [folder] });
  await settled(app);
  expect((await app.call('clearFinished')).ids).toHaveLength(3);
  expect((await app.rows()).map(({ id }) => id)).toEqual([paused]);
  expect(readdirSync(world.dir, { recursive: true }).sort()).toEqual(['Top', join('Top', 'a'), join('Top', 'b'), 'c']);
});

test('the chosen time clears only older entries, also at a start', async ({ world }) => {
  const server = await world.serve(small);
  const first = await world.start();
  const [old, recent] = [await first.add(server.url('/old')), await first.add(server.url('/recent'))];
  await settled(first);
  await first.call('updateSettings', { clearFinishedMinutes: 60 });
  const { finishedAt } = await first.row(old);
  await first.close();
  const entry = new RegExp(`("id": ?"${old}".*?"finishedAt": ?)${finishedAt}`, 's');
  for (const name of readdirSync(world.home, { recursive: true }).filter((name) => /downloads.*\.json$/.test(name))) {
    const path = join(world.home, name);
    writeFileSync(path, readFileSync(path, 'utf8').replace(entry, `$1${finishedAt - 61 * 60_000}`));
  }
  const second = await world.start();
  await waitFor('an entry to go', async () => (await second.rows()).length < 2);
  expect(await second.rows()).toMatchObject([{ id: recent }]);
  expect(readdirSync(world.dir).sort()).toEqual(['old', 'recent']);
});

test('downloads at once can go back to automatic, and a new number wins over that', async ({ world }) => {
  const app = await world.start();
  const update = (change) => app.call('updateSettings', change);
  const all = await app.call('settings');
  expect(await update({ ...all, parallel: 5 })).toMatchObject({ parallel: 5, autoParallel: false });
  expect(await update({ autoParallel: true })).toMatchObject({ parallel: 3, autoParallel: true });
  expect(await update(all)).toMatchObject({ autoParallel: true });
  expect(await update({ parallel: 3 })).toMatchObject({ autoParallel: false });
});

test('a removed download does not get its turn with the program', async ({ world }) => {
  const body = 'echo "$1" >> "$root/calls"; while [ -d "$root" ] && [ ! -e "$root/go" ]; do sleep 0.05; done';
  const { app, server, addMany, calls } = await withProgram(world, body);
  await addMany(4);
  await waitFor('four programs', () => calls().length === 4);
  const id = await app.add(server.url('/removed.txt'));
  await app.until(id, 'completed');
  await app.call('remove', { ids: [id] });
  writeFileSync(join(world.root, 'go'), '');
  await settled(app);
  expect(calls()).toHaveLength(4);
});

test('clearing leaves a file that a player has open', async ({ world }) => {
  const [app, server] = [await world.start(), await world.serve(small)];
  const id = await app.add(server.url('/film.mp4'));
  await app.until(id, 'completed');
  const { version } = await app.streams.describe({ id, reader: 'player' });
  await app.streams.read({ id, reader: 'player', version, offset: 0, length: 1 });
  expect(await app.call('clearFinished')).toEqual({ ids: [] });
  await app.streams.leave({ id, reader: 'player' });
  expect(await app.call('clearFinished')).toEqual({ ids: [id] });
});
