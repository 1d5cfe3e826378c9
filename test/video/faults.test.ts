import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { startCli } from '../support/cli.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { waitFor } from '../support/wait-for.ts';
import { contentOf, ffmpeg, type Meddler, makeSource, serveFolder } from './streams.ts';

const root = makeTempFolder();
const servers: { close(): void }[] = [];
let source: Awaited<ReturnType<typeof contentOf>>;

beforeAll(async () => {
  await makeSource(root, 'source.mp4');
  await ffmpeg(root, '-i source.mp4 -c copy -f hls -hls_time 1 -hls_list_size 0 v.m3u8');
  await ffmpeg(root, '-copyts -i v2.ts -an -c copy -muxdelay 0 no-sound.ts -vn -c copy -muxdelay 0 no-picture.ts');
  source = await contentOf(join(root, 'source.mp4'));
});

afterAll(() => {
  for (const server of servers) server.close();
  removeFolder(root);
});

async function setUp(meddle: Meddler, login = '') {
  const server = await serveFolder(root, meddle);
  const dir = join(root, `out-${servers.push(server)}`);
  const start = (...flags: string[]) =>
    startCli(['get', '--video', '--json', '-d', dir, ...flags, `${server.url.replace('//', `//${login}`)}/v.m3u8`]);
  return { dir, start, counts: server.counts, content: (name = 'v.mp4') => contentOf(join(dir, name)) };
}

const segment = (name: string) => readFileSync(join(root, name));
const half = (file?: Buffer) => file?.subarray(0, 188 * Math.floor(file.length / 376));
const live: Meddler = ({ path, file }) => (path === '/v.m3u8' ? String(file).replace('#EXT-X-ENDLIST', '') : undefined);

describe.concurrent('a troubled stream', () => {
  test.each<[string, Meddler]>([
    ['an error page', ({ path, count }) => (path === '/v2.ts' && count === 1 ? '<html>Sorry</html>' : undefined)],
    ['a short segment', ({ path, count, file }) => (/v[25]\.ts/.test(path) && count === 1 ? half(file) : undefined)],
    [
      'expired links',
      ({ path, count, file, query }) =>
        path === '/v.m3u8'
          ? String(file).replaceAll('.ts', `.ts?n=${count}`)
          : query.get('n') === '1'
            ? 403
            : undefined,
    ],
    [
      'a segment that trickles for ever, which only a race can end',
      ({ path, count, response }) => {
        if (path !== '/v3.ts' || count > 1) return undefined;
        const drip = setInterval(() => response.write('G'), 50);
        response.writeHead(200, { 'content-length': 1e6 }).on('close', () => clearInterval(drip));
        return null;
      },
    ],
    [
      'a segment without sound',
      ({ path, count }) => (path === '/v2.ts' && count === 1 ? segment('no-sound.ts') : undefined),
    ],
    ['a stalled segment', ({ path, count }) => (path === '/v3.ts' && count === 1 ? null : undefined)],
  ])('is whole after %s', async (_, meddle) => {
    const { start, content } = await setUp(meddle);
    expect((await start().done).code).toBe(0);
    expect(await content()).toEqual(source);
  });

  test('fails naming the missing time, and is saved with the gap only when asked', async () => {
    const { start, content, counts, dir } = await setUp(({ path }) => (path === '/v2.ts' ? 404 : undefined));
    const { events } = await start().done;
    expect(events.find(({ error }) => error)?.error).toMatchObject({
      code: 'missing-segments',
      message: expect.stringContaining('0:02–0:03'),
    });
    expect(readdirSync(dir)).not.toContain('v.mp4');
    const before = new Map(counts);
    expect((await start('--allow-gaps').done).code).toBe(0);
    expect((await content()).frames).toEqual(source.frames.toSpliced(50, 25));
    // One stored segment is fetched again, to see that the video is the same.
    expect([...counts].filter(([path, count]) => /v[^2]\.ts/.test(path) && count !== before.get(path))).toHaveLength(1);
  });

  test.each(['no-sound.ts', 'no-picture.ts'])('fails if a segment in the middle stays %s', async (name) => {
    const { start } = await setUp(({ path }) => (path === '/v2.ts' ? segment(name) : undefined));
    expect((await start().done).events.find(({ error }) => error)?.error).toMatchObject({
      code: 'missing-segments',
      message: expect.stringContaining('0:02–0:03'),
    });
  });

  test.each([
    ['opus', '-c:v copy -c:a libopus'],
    ['mpeg2', '-c:v mpeg2video -c:a copy'],
  ])('is refused, and not saved without it, if its TS holds %s', async (name, codecs) => {
    await ffmpeg(root, `-i source.mp4 -t 1 ${codecs} -f hls ${name}.m3u8`);
    const { start } = await setUp(({ path }) => (path === '/v.m3u8' ? segment(`${name}.m3u8`) : undefined));
    expect((await start().done).events.find(({ error }) => error)?.error?.message).toContain('codec');
  });

  test('starts over if only its sound was replaced during a pause', async () => {
    const hls = '-f hls -hls_time 1 -hls_list_size 0';
    await ffmpeg(root, `-i source.mp4 -af volume=0.5 -c:v copy quiet.mp4`);
    await ffmpeg(root, `-i source.mp4 -vn -c copy ${hls} old.m3u8`);
    await ffmpeg(root, `-i quiet.mp4 -vn -c copy ${hls} new.m3u8`);
    let sound = 'old';
    const { start, content, dir } = await setUp(({ path, query }) => {
      if (path === '/v.m3u8' && !query.has('picture'))
        return '#EXTM3U\n#EXT-X-MEDIA:TYPE=AUDIO,GROUP-ID="a",NAME="a",URI="old.m3u8"\n#EXT-X-STREAM-INF:BANDWIDTH=1,AUDIO="a"\nv.m3u8?picture\n';
      if (path === '/old3.ts' && sound === 'old') return null;
      return /old\d/.test(path) ? segment(path.replace('old', sound)) : undefined;
    });
    const store = join(dir, 'v.mp4.part.video');
    const run = start();
    await waitFor('some old sound', () => existsSync(store) && readFileSync(store).includes(segment('old1.ts')));
    await run.stop('SIGINT');
    sound = 'new';
    expect((await start().done).code).toBe(0);
    expect((await content()).audio).toEqual((await contentOf(join(root, 'quiet.mp4'))).audio);
  });

  test.each(['SIGINT', 'SIGKILL'] as const)('loses only the segments in flight to %s', async (signal) => {
    let isHeld = true;
    const { start, content, counts, dir } = await setUp(({ path }) =>
      isHeld && /v[14]\.ts/.test(path) ? null : undefined,
    );
    const arrived = [0, 2, 3, 5].map((index) => `/v${index}.ts`);
    const store = join(dir, 'v.mp4.part.video');
    const run = start();
    await waitFor(
      'four segments on the disk',
      () => existsSync(store) && arrived.every((path) => readFileSync(store).includes(segment(path))),
    );
    expect((await run.stop(signal)).code).toBe(signal === 'SIGINT' ? 130 : null);
    const before = new Map(counts);
    isHeld = false;
    expect((await start().done).code).toBe(0);
    expect(await content()).toEqual(source);
    // The one is fetched to see that the video is the same.
    expect(arrived.filter((path) => counts.get(path) !== before.get(path))).toHaveLength(1);
    expect(readdirSync(dir)).toEqual(['v.mp4']);
  });

  test('gets fresh links from the master playlist when they expire midway', async () => {
    let [token, served] = [1, 0];
    const { start, content, counts } = await setUp(({ path, query, file }) => {
      if (path === '/v.m3u8' && !query.has('t')) return `#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=1\nv.m3u8?t=${token}\n`;
      if (query.get('t') !== String(token)) return 403;
      if (path === '/v.m3u8') return String(file).replaceAll('.ts', `.ts?t=${token}`);
      if (++served === 3) token++;
      return undefined;
    });
    expect((await start().done).code).toBe(0);
    expect(await content()).toEqual(source);
    expect(counts.get('/v.m3u8')).toBeGreaterThanOrEqual(4);
  });

  test.each([
    ['--connections', '2', 2],
    ['--limit', 'auto', 1],
  ])('keeps to %s %s', async (flag, value, most) => {
    const open = new Set<string>();
    let peak = 0;
    const { start } = await setUp(({ path, file, response }) => {
      peak = Math.max(peak, open.add(path).size);
      setTimeout(() => {
        open.delete(path);
        response.end(file);
      }, 50);
      return null;
    });
    expect((await start(flag, value).done).code).toBe(0);
    expect(peak).toBeLessThanOrEqual(most);
  });

  test('keeps to the speed limit', async () => {
    const bytes = [0, 1, 2, 3, 4, 5].reduce((sum, index) => sum + segment(`v${index}.ts`).length, 0);
    const askedAt: number[] = [];
    const { start } = await setUp(() => void askedAt.push(performance.now()));
    // One at a time, the last segment is asked for only once the other five have passed the limit.
    expect((await start('-c', '1', '--limit', String(Math.round(bytes / 2))).done).code).toBe(0);
    // A busy machine can only make this longer.
    expect(Math.max(...askedAt) - Math.min(...askedAt)).toBeGreaterThan(1000);
  });

  test.each([
    ['headers and cookies', '', ['-H', 'Authorization: Bearer secret', '-H', 'X-Key: secret', '--cookie', 'a=secret']],
    ['a password', 'me:secret@', []],
  ])('keeps %s from another site that its playlist names', async (_, login, flags) => {
    const seen: string[] = [];
    const other = await serveFolder(root, ({ path, request, response }) => {
      seen.push(JSON.stringify(request.headers));
      if (path !== '/v5.ts') return undefined;
      response.setHeader('www-authenticate', 'Basic realm="video"');
      return 401;
    });
    servers.push(other);
    const { start } = await setUp(({ path, file, request, response }) => {
      if (!request.headers.authorization) response.writeHead(401, { 'www-authenticate': 'Basic realm="video"' }).end();
      else if (path === '/v.m3u8') return String(file).replace(/^v[1-5]/gm, `${other.url}/$&`);
      else response.writeHead(302, { location: other.url + path }).end();
      return null;
    }, login);
    expect((await start(...flags).done).code).toBe(1);
    expect(other.counts.get('/v5.ts')).toBeGreaterThan(0);
    expect(seen.join()).not.toMatch(/secret|authorization|cookie/i);
  });

  test.each<[string, Meddler, string]>([
    ['has DRM', () => '#EXTM3U\n#EXT-X-KEY:METHOD=SAMPLE-AES,URI="skd://a"\n#EXTINF:1,\nv0.ts', 'DRM'],
    [
      'has packed AC-3 sound',
      ({ path }) =>
        path === '/v.m3u8' ? undefined : Buffer.from(`ID3\x04${'\0'.repeat(6)}\x0b\x77${'\0'.repeat(99)}`),
      'AC-3',
    ],
    [
      'names a local file',
      () => `#EXTM3U\n#EXT-X-VERSION:3\n#EXTINF:1,\nfile://${root}/v0.ts`,
      'not an HTTP or HTTPS link',
    ],
    [
      'redirects a segment to a local file',
      ({ path, response }) => {
        if (path === '/v.m3u8') return undefined;
        response.writeHead(302, { location: `file://${root}${path}` }).end();
        return null;
      },
      'redirect',
    ],
    ['has a playlist past the limit', () => `#EXTM3U\n${'#'.repeat(16 * 2 ** 20)}`, 'limit of 16'],
    [
      'has a segment past the limit',
      ({ path, response }) => {
        if (path === '/v.m3u8') return undefined;
        response.writeHead(200, { 'content-length': 128 * 2 ** 20 + 1 }).write(Buffer.alloc(4096));
        return null;
      },
      'limit of 128',
    ],
  ])('is refused if it %s', async (_, meddle, words) => {
    const { events } = await (await setUp(meddle)).start().done;
    expect(events.find(({ error }) => error)?.error?.message).toContain(words);
  });

  test('is saved by Ctrl-C while it is live', async () => {
    const { start, content, counts } = await setUp(live);
    const run = start();
    await waitFor('the playlist to be read again', () => (counts.get('/v.m3u8') ?? 0) > 2);
    expect((await run.stop('SIGINT')).code).toBe(0);
    expect(await content()).toEqual(source);
  });

  test('is recorded on after its live playlist was garbled for a moment', async () => {
    const { start, content } = await setUp(({ path, count, file }) => {
      if (path !== '/v.m3u8') return undefined;
      const early = String(file).split('v2.ts')[0];
      return [`${early}v2.ts\n`, '#EXTM3U\n#EXTINF:\nv0.ts', '', '', ''][count - 1];
    });
    expect((await start().done).code).toBe(0);
    expect(await content()).toEqual(source);
  });

  test('keeps the start of a recording that was killed before its first segment came', async () => {
    let isHeld = true;
    const { start, content, dir } = await setUp((asked) => {
      if (isHeld) return asked.path === '/v0.ts' ? null : live(asked);
    });
    const store = join(dir, 'v.mp4.part.video');
    const run = start();
    await waitFor('a later segment', () => existsSync(store) && readFileSync(store).includes(segment('v1.ts')));
    await run.stop('SIGKILL');
    isHeld = false;
    expect((await start().done).code).toBe(0);
    expect(await content()).toEqual(source);
  });

  test('leaves a playable recording when killed, and saves it once the stream is gone', async () => {
    let isGone = false;
    const { start, content } = await setUp((asked) => (isGone ? 404 : live(asked)));
    const run = start();
    await waitFor('a playable part', () =>
      content('v.mp4.part').then(
        ({ frames }) => frames.length >= 75,
        () => false,
      ),
    );
    await run.stop('SIGKILL');
    isGone = true;
    expect((await start().done).code).toBe(0);
    expect(await content()).toEqual(source);
  });
});
