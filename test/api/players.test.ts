import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { cleanEnv } from '../support/cli.ts';
import { contentOf } from '../support/content.ts';
import { FILM_SECONDS, makeLongFilm } from '../support/long-film.ts';
import { serveFile } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { TOKEN } from '../support/serve.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { makeFilm } from '../video/film.ts';
import { ffmpeg } from '../video/streams.ts';
import { rawGet, serve } from './serve-rig.ts';

const run = async (program: string, ...args: string[]) =>
  (await promisify(execFile)(program, ['-v', 'error', ...args], { env: cleanEnv() })).stdout;

function workFolder(rig) {
  const dir = makeTempFolder();
  rig.defer(() => removeFolder(dir));
  return dir;
}

test('ffmpeg seeks in an unfinished film at its secret address', async ({ rig }) => {
  const dir = workFolder(rig);
  const film = await makeLongFilm(dir);
  const server = await rig.serve(serveFile(film, { rate: 256 * KiB }));
  const { api, add } = await serve(rig);
  const id = await add(server.url('/my film.mp4'), { connections: 1 });
  const { url } = (await api('POST', '/commands/playAddress', { id })).body.data;
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[\w-]{32}\/my%20film\.mp4$/);
  expect(url).not.toContain(TOKEN);

  expect(Number(await run('ffprobe', '-show_entries', 'format=duration', '-of', 'csv=p=0', url))).toBe(FILM_SECONDS);
  const framesAt = (input) => run('ffmpeg', '-ss', '432', '-i', input, '-frames:v', '5', '-f', 'framemd5', '-');
  expect(await framesAt(url)).toBe(await framesAt(join(dir, 'film.mp4')));
  expect((await api('GET', `/downloads/${id}`)).body.data.received).toBeLessThan(film.size / 2);

  expect((await fetch(new URL(`/${'x'.repeat(32)}/my%20film.mp4`, url))).status).toBe(404);
  expect((await fetch(url, { method: 'DELETE' })).status).toBe(405);
  expect((await rawGet(url, { host: 'other.example:80' })).statusCode).toBe(404);
  await api('DELETE', `/downloads/${id}`);
  expect((await fetch(url)).status).toBe(404);
});

test('ffmpeg plays and seeks in an unfinished MP3', async ({ rig }) => {
  const dir = workFolder(rig);
  await ffmpeg(dir, '-f lavfi -i anoisesrc=d=5:seed=1 -b:a 320k clip.mp3');
  await ffmpeg(dir, '-stream_loop 119 -i clip.mp3 -c copy talk.mp3');
  const talk = contentOf(readFileSync(join(dir, 'talk.mp3')));
  const server = await rig.serve(serveFile(talk, { rate: 256 * KiB }));
  const { api, add } = await serve(rig);
  const id = await add(server.url('/talk.mp3'), { connections: 1 });
  const { url } = (await api('POST', '/commands/playAddress', { id })).body.data;
  expect((await fetch(url, { method: 'HEAD' })).headers.get('content-type')).toBe('audio/mpeg');
  for (const seconds of ['0', '432']) {
    // Without fastseek, ffmpeg reads an MP3 from its start up to the place.
    const soundOf = (input: string) =>
      run('ffmpeg', '-fflags', 'fastseek', '-ss', seconds, '-i', input, '-t', '1', '-f', 'framemd5', '-');
    expect(await soundOf(url)).toBe(await soundOf(join(dir, 'talk.mp3')));
  }
  expect((await api('GET', `/downloads/${id}`)).body.data.received).toBeLessThan(talk.size / 2);
});

test('an HLS video can be read while its last segment is still to come', async ({ rig }) => {
  const film = await makeFilm(workFolder(rig));
  let isHeld = true;
  const server = await rig.serve((request) => ({
    ...film.serve()(request),
    ...(isHeld && request.path === '/180-5.ts' && { rate: 100 }),
  }));
  const { api, add, until, url } = await serve(rig);
  const id = await add(server.url('/master.m3u8'), { video: {} });
  const reply = await fetch(`${url}/api/v1/downloads/${id}/stream`, { headers: { authorization: `Bearer ${TOKEN}` } });
  const chunks = [];
  for await (const chunk of reply.body) {
    chunks.push(chunk);
    if (!isHeld || !Buffer.concat(chunks).includes('mdat')) continue;
    expect((await api('GET', `/downloads/${id}`)).body.data.status).not.toBe('completed');
    isHeld = false;
    server.dropConnections();
  }
  await until(id, 'completed');
  const saved = join(rig.dir, (await api('GET', `/downloads/${id}`)).body.data.name);
  expect(Buffer.concat(chunks).equals(readFileSync(saved))).toBe(true);
  await film.expectIn(saved);
});
