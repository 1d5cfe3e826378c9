// An HLS stream over real TCP, from its playlist to a finished MP4.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { removeFolder } from '../support/temp-folder.ts';
import type { Options } from './measure.ts';
import { FAR_LINK, type Site, serveOnce, writeSite } from './real-tcp.ts';
import type { Scenario } from './scenarios.ts';
import { SERVER } from './shaped-link.ts';

const SEGMENT_SECONDS = 2;
const BITS_A_SECOND = 1e6;

const ffmpeg = (args: string, cwd?: string, input: string[] = []) =>
  execFileSync('ffmpeg', ['-v', 'error', ...input, ...args.split(' ')], { cwd, encoding: 'utf8', maxBuffer: 1e8 });

/** Every decoded frame, and the number of audio packets. */
function contentOf(path: string): string {
  const frames = ffmpeg('-map 0:v -fps_mode passthrough -f md5 -', undefined, ['-i', path]).trim();
  const packets = ffmpeg('-map 0:a -c copy -f framecrc -', undefined, ['-i', path]).match(/^0,/gm).length;
  return `${frames}, ${packets} audio packets`;
}

/** One clip is encoded and then repeated, which is far quicker than encoding it all. */
function writeStream(dir: string, segments: number) {
  const picture = '-f lavfi -i testsrc2=s=320x180:r=25,noise=alls=30:allf=t';
  const encoding = `-c:v libx264 -preset veryfast -b:v ${BITS_A_SECOND} -g ${25 * SEGMENT_SECONDS} -sc_threshold 0`;
  ffmpeg(`${picture} -t 10 ${encoding} clip.mp4`, dir);
  const packaging = `-f hls -hls_time ${SEGMENT_SECONDS} -hls_playlist_type vod film.m3u8`;
  const frames = `-frames:v ${segments * SEGMENT_SECONDS * 25} -shortest`;
  ffmpeg(`-stream_loop -1 -i clip.mp4 -f lavfi -i sine=r=22050 ${frames} -c:v copy -c:a aac ${packaging}`, dir);
  rmSync(join(dir, 'clip.mp4'));
  assert.equal(readdirSync(dir).length, segments + 1);
  return new Map([[`https://${SERVER}/film.m3u8`, contentOf(join(dir, 'film.m3u8'))]]);
}

function hashSaved(dir: string): string {
  const [name, ...others] = readdirSync(dir);
  assert.deepEqual(others, []);
  const format = ['-v', 'error', '-show_entries', 'format=format_name', '-of', 'csv', join(dir, name)];
  assert.match(execFileSync('ffprobe', format, { encoding: 'utf8' }), /mp4/);
  return contentOf(join(dir, name));
}

export function videoScenario({ size, rate, roundTripMs = FAR_LINK.roundTripMs }: Options): Scenario {
  const shape = { ...FAR_LINK, megabits: FAR_LINK.megabits * rate, roundTripMs };
  const segments = Math.ceil(300 * size);
  const bytes = (segments * SEGMENT_SECONDS * BITS_A_SECOND) / 8;
  let site: Site;
  return {
    key: 'video',
    title: `A video, joined: ${segments} segments of ${SEGMENT_SECONDS} s at 1 Mbit/s, ${shape.megabits} Mbit/s, ${roundTripMs} ms`,
    flags: ['--video'],
    peers: ['yt-dlp -N 8'],
    target: 1,
    shows: ['connections'],
    bytes,
    async serve() {
      site ??= writeSite((dir) => writeStream(dir, segments));
      return { ...(await serveOnce(site, shape, bytes)), hashSaved };
    },
    close: () => site && removeFolder(site.root),
  };
}
