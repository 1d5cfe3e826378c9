import { readdirSync } from 'node:fs';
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
  source = await contentOf(join(root, 'source.mp4'));
});

afterAll(() => {
  for (const server of servers) server.close();
  removeFolder(root);
});

async function setUp(meddle: Meddler) {
  const server = await serveFolder(root, meddle);
  const dir = join(root, `out-${servers.push(server)}`);
  const start = (...flags: string[]) =>
    startCli(['get', '--video', '--json', '-d', dir, ...flags, `${server.url}/v.m3u8`]);
  return { dir, start, counts: server.counts, content: (name = 'v.mp4') => contentOf(join(dir, name)) };
}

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

  test('is refused if it has DRM or names a local file', async () => {
    const errorFor = async (lines: string) => {
      const { start } = await setUp(() => `#EXTM3U\n#EXT-X-VERSION:5\n${lines}\n#EXT-X-ENDLIST\n`);
      return (await start().done).events.find(({ error }) => error)?.error?.message;
    };
    expect(await errorFor('#EXT-X-KEY:METHOD=SAMPLE-AES,URI="skd://a"\n#EXTINF:1,\nv0.ts')).toContain('DRM');
    expect(await errorFor(`#EXTINF:1,\nfile://${root}/v0.ts`)).toContain('not an HTTP or HTTPS link');
  });

  test('is saved by Ctrl-C while it is live', async () => {
    const { start, content, counts } = await setUp(live);
    const run = start();
    await waitFor('the playlist to be read again', () => (counts.get('/v.m3u8') ?? 0) > 2);
    expect((await run.stop('SIGINT')).code).toBe(0);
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
