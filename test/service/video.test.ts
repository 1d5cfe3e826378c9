import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, expect } from 'vitest';
import { contentOf } from '../support/content.ts';
import { serveFile, wholeReply } from '../support/reply.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { makeFilm } from '../video/film.ts';
import { test } from './service-test.ts';

const film = await makeFilm(makeTempFolder());
afterAll(() => removeFolder(film.dir));
const master = film.text('master.m3u8');

const ended = async (app, id) => {
  const view = await app.until(id, ({ status }) => status === 'completed' || status === 'failed');
  expect(view.problem).toBeNull();
  return view;
};

test('a gzipped playlist at a link that works once becomes a video, and still tells its choices', async ({ world }) => {
  const server = await world.serve((request) => {
    if (request.path !== '/watch') return film.serve()(request);
    const headers = { 'content-encoding': 'gzip' };
    return request.index === 0 ? wholeReply(contentOf(gzipSync(master)), { headers }) : { status: 410 };
  });
  const app = await world.start();
  const { id, name } = await ended(app, await app.add(server.url('/watch'), { detectsVideo: true }));
  expect(readdirSync(world.dir)).toEqual([name]);
  await film.expectIn(join(world.dir, name));
  expect(server.requests.filter(({ path }) => path === '/watch')).toHaveLength(1);

  const { qualities, audio } = await app.call('videoChoices', { id });
  expect(qualities.map(({ height }) => height)).toEqual([180, 90]);
  expect(audio.map(({ language }) => language)).toEqual(['en', 'de']);
});

test("the segments get the cookie that a detected playlist's reply sets", async ({ world }) => {
  const server = await world.serve((request) => {
    if (request.path === '/master.m3u8') return film.serve({ headers: { 'set-cookie': 'pass=1' } })(request);
    return request.headers.cookie === 'pass=1' ? film.serve()(request) : { status: 403 };
  });
  const app = await world.start();
  await ended(app, await app.add(server.url('/master.m3u8'), { detectsVideo: true }));
});

test.for([
  ['a playlist, when video is not asked for', master, {}],
  ['a playlist that is given its own name', master, { detectsVideo: true, name: 'list.m3u8' }],
  ['a list of songs', '#EXTM3U\n#EXTINF:3,A song\nsong.mp3\n', { detectsVideo: true }],
  ['a video that is one file already', 'not a playlist', { video: {} }],
] as const)('%s is saved as it is', async ([, text, options], { world }) => {
  const server = await world.serve(serveFile(contentOf(text), { headers: { 'content-type': 'video/mp4' } }));
  const app = await world.start();
  const { id, name, video } = await ended(app, await app.add(server.url('/master.m3u8'), options));
  expect(readFileSync(join(world.dir, name), 'utf8')).toBe(text);
  expect(video).toBeUndefined();
  await expect(app.call('videoChoices', { id })).rejects.toMatchObject({ code: 'wrong-state' });
});

test('a paused video takes other options, and keeps them over a restart', async ({ world }) => {
  const server = await world.serve(film.serve());
  const first = await world.start();
  const id = await first.add(server.url('/master.m3u8'), { video: {}, paused: true });
  await first.call('changeVideo', { id, video: { quality: 'audio', audioLanguage: 'de' } });
  await expect(first.call('stopRecording', { id })).rejects.toMatchObject({ code: 'wrong-state' });
  await first.close();
  expect(server.requests).toEqual([]);

  const app = await world.start();
  await app.call('resume', { ids: [id] });
  await film.expectIn(join(world.dir, (await ended(app, id)).name), null, 'de');
});
