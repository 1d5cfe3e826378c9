import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { contentOf } from '../support/content.ts';
import { wholeReply } from '../support/reply.ts';
import { makeFilm } from '../video/film.ts';
import { FRAMES_A_SECOND, contentOf as savedContent } from '../video/streams.ts';
import { expectAccessible } from './axe.ts';
import { button, drop, expect, rowNamed, test } from './window.ts';

test('playlists become videos: with a choice of quality, with a gap, and live', async ({ page, folders, serve }) => {
  const film = await makeFilm(join(folders.root, 'film'));
  const playlists = {
    '/holiday': film.text('master.m3u8'),
    '/damaged.m3u8': film.text('90.m3u8').replace('90-2.ts', 'gone.ts'),
    '/concert.m3u8': film.text('90.m3u8').replace(/#EXT-X-(ENDLIST|PLAYLIST-TYPE).*\n/g, ''),
  };
  const server = await serve((request) => {
    if (playlists[request.path]) return wholeReply(contentOf(playlists[request.path]));
    // The best quality takes minutes, so there is time to change it.
    return { ...film.serve()(request), ...(request.path === '/180-4.ts' && { rate: 100 }) };
  });
  await drop(page, { 'text/plain': Object.keys(playlists).map(server.url).join('\n') });
  const [holiday, damaged, concert] = ['holiday', 'damaged', 'concert'].map((name) => rowNamed(page, name));
  const framesOf = async (name: string) => (await savedContent(join(folders.downloads, name))).frames;
  const dialog = page.getByRole('dialog');

  await expect(holiday.getByRole('progressbar')).toHaveText(/Downloading\d+%/);
  await expect(concert).toContainText('6 s recorded');
  await expect(concert).toContainText('Recording');
  await button(holiday, 'Best quality').click();
  await dialog.getByLabel('Quality').selectOption('90');
  await dialog.getByLabel('Audio language').selectOption({ label: 'German' });
  await expectAccessible(page);
  await button(dialog, 'Change').click();
  await expect(holiday).toHaveAttribute('data-status', 'completed');
  await film.expectIn(join(folders.downloads, 'holiday.mp4'), 90, 'de');

  await button(concert, 'Stop and save').click();
  await expect(concert).toHaveAttribute('data-status', 'completed');
  expect(await framesOf('concert.mp4')).toEqual(film.frames[90]);

  await expect(damaged).toHaveAttribute('data-status', 'failed');
  await button(damaged, 'Save with the gap…').click();
  await button(page.getByRole('alertdialog'), 'Save with the gap').click();
  await expect(damaged).toHaveAttribute('data-status', 'completed');
  expect(await framesOf('damaged.mp4')).toEqual(film.frames[90].toSpliced(2 * FRAMES_A_SECOND, FRAMES_A_SECOND));
  expect(readdirSync(folders.downloads).sort()).toEqual(['concert.mp4', 'damaged.mp4', 'holiday.mp4']);
});
