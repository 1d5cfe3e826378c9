// A small HLS film with two qualities and two languages, for the tests of the front ends.
import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { contentOf as bodyOf } from '../support/content.ts';
import { type FileOptions, type Responder, serveFile } from '../support/reply.ts';
import { contentOf, FRAMES_A_SECOND, ffmpeg, makeSource, SECONDS } from './streams.ts';

const MASTER = `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="audio_1",LANGUAGE="en",DEFAULT=YES,URI="en.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="audio_2",LANGUAGE="de",URI="de.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=300000,RESOLUTION=320x180,CODECS="avc1.64000c,mp4a.40.2",AUDIO="a"
180.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=100000,RESOLUTION=160x90,CODECS="avc1.64000b,mp4a.40.2",AUDIO="a"
90.m3u8
`;

const hls = (name: string | number) =>
  `-c copy -f hls -hls_time 1 -hls_playlist_type vod -hls_segment_filename ${name}-%d.ts ${name}.m3u8`;

/** Writes `master.m3u8`, and `NAME.m3u8` with a segment `NAME-N.ts` each second for 180, 90, en and de. */
export async function makeFilm(dir: string) {
  async function makeTracks(height: number, language: string, tone: number) {
    await makeSource(dir, `${height}.mp4`, { size: `${(height * 16) / 9}x${height}`, tone });
    await ffmpeg(dir, `-i ${height}.mp4 -an ${hls(height)} -vn ${hls(language)}`);
    return contentOf(join(dir, `${height}.mp4`));
  }
  const [large, small] = await Promise.all([makeTracks(180, 'en', 440), makeTracks(90, 'de', 880)]);
  assert.equal(large.frames.length, SECONDS * FRAMES_A_SECOND);
  writeFileSync(join(dir, 'master.m3u8'), MASTER);
  return {
    dir,
    text: (name: string) => readFileSync(join(dir, name), 'utf8'),
    serve:
      (options?: FileOptions): Responder =>
      (request) => {
        const path = join(dir, request.path.replace(/\?.*/, ''));
        return existsSync(path) ? serveFile(bodyOf(readFileSync(path)), options)(request) : { status: 404 };
      },
    frames: { 180: large.frames, 90: small.frames },
    /** Fails unless the file has exactly the frames of that height, and all the sound of that language. */
    async expectIn(path: string, height: 180 | 90 | null = 180, language: 'en' | 'de' = 'en') {
      const audio = (language === 'en' ? large : small).audio;
      assert.deepEqual(await contentOf(path), { frames: height ? this.frames[height] : [], audio });
    },
  };
}
