import { readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { contentOf, ffmpeg, type Meddler, makeSource, SECONDS, secondsOf, serveFolder, startsOf } from './streams.ts';

const root = makeTempFolder();
const HLS = '-f hls -hls_time 1 -hls_playlist_type vod';
const DASH = '-f dash -seg_duration 1';
const LAYOUTS = {
  ts: `${HLS} v.m3u8`,
  fmp4: `${HLS} -hls_segment_type fmp4 v.m3u8`,
  'ts-ranges': `${HLS} -hls_flags single_file v.m3u8`,
  'fmp4-ranges': `${HLS} -hls_segment_type fmp4 -hls_flags single_file v.m3u8`,
  aes: `${HLS} -hls_key_info_file ../key.info v.m3u8`,
  'wrapping-clock': `-output_ts_offset 95440 ${HLS} v.m3u8`,
  timeline: `${DASH} -media_seg_name $RepresentationID$-$Time$.m4s v.mpd`,
  template: `${DASH} -use_timeline 0 v.mpd`,
  list: `${DASH} -use_template 0 v.mpd`,
  'list-ranges': `${DASH} -single_file 1 v.mpd`,
};
let server: Awaited<ReturnType<typeof serveFolder>>;
let main: Awaited<ReturnType<typeof contentOf>>;
let other: typeof main;
const meddlers = new Map<string, Meddler>();
const read = (name: string) => readFileSync(join(root, name), 'utf8');
const write = (name: string, text: string) => writeFileSync(join(root, name), text);

beforeAll(async () => {
  await Promise.all([makeSource(root, 'main.mp4'), makeSource(root, 'other.mp4', { size: '64x48', tone: 880 })]);
  write('key', '0123456789abcdef');
  write('key.info', `../key\n${join(root, 'key')}\n`);
  await Promise.all([
    ...Object.entries(LAYOUTS).map(([name, layout]) => ffmpeg(join(root, name), `-i ../main.mp4 -c copy ${layout}`)),
    ffmpeg(
      join(root, 'other'),
      `-i ../other.mp4 -c copy ${HLS} ts.m3u8 -c copy ${HLS} -hls_segment_type fmp4 fmp4.m3u8 -vn -c copy ${HLS} audio.m3u8`,
    ),
    ffmpeg(join(root, 'split'), `-i ../main.mp4 -an -c copy ${HLS} video.m3u8 -vn -c copy ${HLS} audio.m3u8`),
  ]);
  // ffmpeg names this segment by a time that its own manifest does not give it.
  renameSync(join(root, 'timeline/1--1024.m4s'), join(root, 'timeline/1-0.m4s'));
  [main, other] = await Promise.all([contentOf(join(root, 'main.mp4')), contentOf(join(root, 'other.mp4'))]);
  server = await serveFolder(root, (asked) => meddlers.get(asked.path)?.(asked));

  const cue = (start: number, text: string) =>
    `WEBVTT\nX-TIMESTAMP-MAP=MPEGTS:1026000,LOCAL:00:00:20.000\n\n00:1${start}.000 --> 00:1${start}.500\n${text}\n`;
  write('1.vtt', cue(1, 'One'));
  write('2.vtt', cue(4, 'Two'));
  write('subtitles.m3u8', '#EXTM3U\n#EXTINF:3,\n1.vtt\n#EXTINF:3,\n2.vtt\n#EXT-X-ENDLIST\n');
  write(
    'master.m3u8',
    `#EXTM3U
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="Deutsch",LANGUAGE="de",URI="other/audio.m3u8"
#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="English",LANGUAGE="en",DEFAULT=YES,URI="split/audio.m3u8"
#EXT-X-MEDIA:TYPE=SUBTITLES,GROUP-ID="s",NAME="English",LANGUAGE="en",URI="subtitles.m3u8"
#EXT-X-STREAM-INF:BANDWIDTH=1000,RESOLUTION=64x48,AUDIO="a"
other/ts.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=2000,RESOLUTION=96x64,CODECS="avc1.64000a,mp4a.40.2",AUDIO="a",SUBTITLES="s"
split/video.m3u8
`,
  );
});

afterAll(() => {
  server.close();
  removeFolder(root);
});

let runs = 0;
async function get(path: string, ...flags: string[]) {
  const dir = join(root, `out-${runs++}`);
  const { code, stderr } = await runCli(['get', '--video', '-q', '-d', dir, ...flags, `${server.url}/${path}`]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const names = readdirSync(dir).sort();
  const file = join(dir, names.find((name) => !/\.(vtt|srt)$/.test(name)) ?? '');
  return { dir, names, file, content: await contentOf(file) };
}

const BROADCAST = Date.UTC(2026, 0, 1);
const asLive = (manifest: string) =>
  manifest
    .replace('type="static"', `type="dynamic" availabilityStartTime="${new Date(BROADCAST).toISOString()}"`)
    .replace(/mediaPresentationDuration="\S+"/, 'minimumUpdatePeriod="PT1S"');

const AAC_FRAME_SECONDS = 1024 / 48_000;

/** The ID3 tag that begins a packed audio segment (RFC 8216, section 3.4). */
function timestampTag(seconds: number): Buffer {
  const owner = 'com.apple.streaming.transportStreamTimestamp\0';
  const tag = Buffer.from(`ID3\x04\0\0\0\0\0\x3fPRIV\0\0\0\x35\0\0${owner}${'\0'.repeat(8)}`, 'latin1');
  tag.writeUInt32BE(Math.round(seconds * 90_000), tag.length - 4);
  return tag;
}

describe.concurrent('a stream becomes one file with the frames and audio of its source', () => {
  test.each(Object.entries(LAYOUTS))('%s', async (name, layout) => {
    const { names, content } = await get(`${name}/${layout.split(' ').at(-1)}`);
    expect(names).toEqual(['v.mp4']);
    expect(content).toEqual(main);
  });

  test('a master playlist gives the best picture, the default sound and the subtitles', async () => {
    const { dir, names, content } = await get('master.m3u8');
    expect(names).toEqual(['master.en.vtt', 'master.mp4']);
    expect(content).toEqual(main);
    expect(readFileSync(join(dir, 'master.en.vtt'), 'utf8')).toMatch(
      /^WEBVTT\n\n00:00:0[01]\.\d+ --> .*\nOne\n\n00:00:0[34]\.\d+ --> .*\nTwo\n$/,
    );
  });

  test('subtitles that are not UTF-8 keep their bytes', async () => {
    const subtitles = Buffer.from('1\n00:00:01,000 --> 00:00:02,000\nDéjà vu\n', 'latin1');
    writeFileSync(join(root, 'latin.srt'), subtitles);
    write('latin-subtitles.m3u8', '#EXTM3U\n#EXTINF:6,\nlatin.srt\n#EXT-X-ENDLIST\n');
    write('latin.m3u8', read('master.m3u8').replace('subtitles.m3u8', 'latin-subtitles.m3u8'));
    const { dir } = await get('latin.m3u8');
    expect(readFileSync(join(dir, 'latin.en.srt'))).toEqual(subtitles);
  });

  test('a height and a language', async () => {
    expect((await get('master.m3u8', '--quality', '50', '--audio-language', 'deu')).content).toEqual(other);
  });

  test('audio only, from segments that hold a picture too', async () => {
    expect((await get('ts/v.m3u8', '--quality', 'audio')).content).toEqual({ frames: [], audio: main.audio });
  });

  test.each(['ts', 'fmp4'])('a discontinuity to another picture size, in %s', async (type) => {
    const entries = (folder: string, name: string) =>
      readFileSync(join(root, folder, name), 'utf8')
        .split('\n')
        .filter((line) => /^(#EXTINF|#EXT-X-MAP|\w)/.test(line))
        .map((line) => line.replace(/^(?=\w)|(?<=URI=")/, `${folder}/`));
    const lines = [
      '#EXTM3U',
      ...entries(type, 'v.m3u8'),
      '#EXT-X-DISCONTINUITY',
      ...entries('other', `${type}.m3u8`),
      '#EXT-X-ENDLIST',
    ];
    write(`two-${type}.m3u8`, lines.join('\n'));
    const { content, file } = await get(`two-${type}.m3u8`);
    expect(content).toEqual({ frames: [...main.frames, ...other.frames], audio: [...main.audio, ...other.audio] });
    expect(await secondsOf(file)).toBeCloseTo(2 * SECONDS, 0);
  });

  test('DASH in two periods', async () => {
    const manifest = readFileSync(join(root, 'timeline/v.mpd'), 'utf8');
    const period = /<Period.*<\/Period>/s.exec(manifest)?.[0] ?? '';
    write(
      'timeline/two.mpd',
      manifest
        .replace(period, () => period + period.replace('start="PT0.0S"', 'start="PT6S"'))
        .replace('PT6.0S"', 'PT12S"'),
    );
    const { content } = await get('timeline/two.mpd');
    expect(content).toEqual({ frames: [...main.frames, ...main.frames], audio: [...main.audio, ...main.audio] });
  });

  test.each(['timeline', 'template'])('DASH cut into two periods, each with the whole %s', async (layout) => {
    const manifest = read(`${layout}/v.mpd`);
    const period = /<Period.*<\/Period>/s.exec(manifest)?.[0] ?? '';
    const second = period
      .replace('start="PT0.0S"', 'start="PT3S"')
      .replace(/timescale="(\d+)"/g, (all, scale) => `${all} presentationTimeOffset="${3 * scale}"`)
      .replaceAll('startNumber="1"', `startNumber="${layout === 'template' ? 4 : 1}"`);
    write(
      `${layout}/cut.mpd`,
      manifest.replace(period, () => period + second),
    );
    expect((await get(`${layout}/cut.mpd`)).content).toEqual(main);
  });

  test('live DASH, whose timeline grows and then ends', async () => {
    const manifest = read('timeline/v.mpd');
    meddlers.set('/timeline/live.mpd', ({ count }) =>
      count > 2
        ? manifest
        : asLive(manifest).replace(/(?<=<SegmentTimeline>).*?(?=<\/SegmentTimeline>)/gs, (entries) =>
            [...entries.matchAll(/d="(\d+)"(?: r="(\d+)")?/g)]
              .flatMap(([, d, r = 0]) => Array(Number(r) + 1).fill(`<S d="${d}"/>`))
              .slice(0, 2 * count)
              .join(''),
          ),
    );
    expect((await get('timeline/live.mpd')).content).toEqual(main);
  });

  test('live DASH, where only the clock tells which segments exist', async () => {
    const manifest = read('template/v.mpd');
    meddlers.set('/template/live.mpd', ({ count, response }) => {
      response.setHeader('date', new Date(BROADCAST + 2000 * count).toUTCString());
      return count > 2 ? manifest : asLive(manifest);
    });
    expect((await get('template/live.mpd')).content).toEqual(main);
  });

  test.each(['tagged', 'untagged'])('packed audio, %s, with a segment that is short at first', async (type) => {
    const dir = join(root, type);
    await ffmpeg(dir, '-i ../main.mp4 -vn -c copy all.aac');
    const all = readFileSync(join(dir, 'all.aac'));
    const frames: Buffer[] = [];
    for (let at = 0; at < all.length; at += frames.at(-1)?.length ?? 0)
      frames.push(all.subarray(at, at + ((all.readUIntBE(at + 3, 3) >> 5) & 0x1fff)));
    const [pictureStart = 0] = await startsOf(join(root, 'split/video0.ts'));
    const lines = ['#EXTM3U'];
    for (let first = 0; first < frames.length; first += 100) {
      const tag = type === 'tagged' ? [timestampTag(pictureStart + first * AAC_FRAME_SECONDS)] : [];
      const own = frames.slice(first, first + 100);
      const whole = Buffer.concat([...tag, ...own]);
      // The second ends between two frames, and the last within its final one.
      const short = first === 100 ? Buffer.concat([...tag, ...own.slice(0, 50)]) : whole.subarray(0, -3);
      meddlers.set(`/${type}/${first}.aac`, ({ count }) => (first > 0 && count === 1 ? short : whole));
      lines.push(`#EXTINF:${(own.length * AAC_FRAME_SECONDS).toFixed(3)},`, `${first}.aac`);
    }
    write(`${type}/audio.m3u8`, [...lines, '#EXT-X-ENDLIST'].join('\n'));
    write(
      `${type}/v.m3u8`,
      '#EXTM3U\n#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",URI="audio.m3u8"\n#EXT-X-STREAM-INF:AUDIO="a"\n../split/video.m3u8',
    );
    const { content, file } = await get(`${type}/v.m3u8`);
    expect(content).toEqual(main);
    const [picture = 0, sound = 1] = await startsOf(file);
    expect(picture).toBeCloseTo(sound, 1);
  });

  test('HEVC with open groups of pictures, in TS and in fMP4', async () => {
    await makeSource(root, 'hevc.mp4', {
      codecs: '-c:v libx265 -preset ultrafast -x265-params log-level=none:keyint=25:min-keyint=25:pools=none -c:a aac',
    });
    await ffmpeg(
      join(root, 'hevc'),
      `-i ../hevc.mp4 -c copy -tag:v hvc1 ${HLS} ts.m3u8 -c copy -tag:v hvc1 ${HLS} -hls_segment_type fmp4 fmp4.m3u8`,
    );
    const source = await contentOf(join(root, 'hevc.mp4'));
    for (const type of ['ts', 'fmp4']) expect((await get(`hevc/${type}.m3u8`)).content, type).toEqual(source);
  });

  test('DASH with one file for each track', async () => {
    const manifest = readFileSync(join(root, 'list-ranges/v.mpd'), 'utf8');
    write('list-ranges/base.mpd', manifest.replace(/<SegmentList.*?<\/SegmentList>/gs, '<SegmentBase/>'));
    expect((await get('list-ranges/base.mpd')).content).toEqual(main);
  });

  test('VP8 and Vorbis become WebM', async () => {
    await makeSource(root, 'vp8.webm', {
      codecs: '-c:v libvpx -deadline realtime -g 25 -keyint_min 25 -c:a libvorbis',
    });
    await ffmpeg(join(root, 'webm'), `-i ../vp8.webm -c copy ${DASH} -dash_segment_type webm v.mpd`);
    const { names, content } = await get('webm/v.mpd');
    expect(names).toEqual(['v.webm']);
    // ffmpeg leaves the source's last audio packet out of the stream.
    const { frames, audio } = await contentOf(join(root, 'vp8.webm'));
    expect(content).toEqual({ frames, audio: audio.slice(0, -1) });
  });
});
