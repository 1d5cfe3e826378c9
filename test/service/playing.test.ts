import { readdirSync } from 'node:fs';
import { expect } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { seededContent } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { test } from './service-test.ts';

test('a player outlasts a pause and a move, and is cut off when the download is removed', async ({ world }) => {
  const [app, server] = [await world.start(), await world.serve(serveFile(seededContent(8 * MiB)))];
  const id = await app.add(server.url('/film.mp4'), { speedLimit: 256 * KiB });
  const { url } = await app.call('playAddress', { id });
  const body = (await fetch(url)).body.getReader();
  let played = 0;
  async function playTo(position) {
    while (played < position) played += (await body.read()).value.length;
  }
  await playTo(1);
  await app.call('pause', { ids: [id] });
  await app.call('move', { ids: [id], before: null });
  const { received } = await app.row(id);
  await app.call('resume', { ids: [id] });
  await playTo(received + 1);

  await app.call('remove', { ids: [id] });
  await expect(playTo(8 * MiB)).rejects.toThrow('terminated');
  expect((await fetch(url)).status).toBe(404);
  expect(readdirSync(world.dir)).toEqual([]);
});
