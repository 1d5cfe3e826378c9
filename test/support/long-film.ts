import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ffmpeg } from '../video/streams.ts';
import { type Content, contentOf } from './content.ts';

export const FILM_SECONDS = 600;

/** An MP4 of about 60 KiB a second, with its index at the end, so that a player must seek before it can start. */
export async function makeLongFilm(dir: string): Promise<Content> {
  const source = '-f lavfi -i testsrc2=size=320x180:rate=10:duration=5';
  await ffmpeg(dir, `${source} -c:v libx264 -preset ultrafast -g 10 -b:v 500k -pix_fmt yuv420p clip.mp4`);
  await ffmpeg(dir, `-stream_loop ${FILM_SECONDS / 5 - 1} -i clip.mp4 -c copy film.mp4`);
  return contentOf(readFileSync(join(dir, 'film.mp4')));
}
