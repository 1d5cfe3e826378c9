import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { Engine } from '../../main/engine/engine.ts';
import { Throttle } from '../../main/engine/limits/throttle.ts';
import { SegmentFetcher } from '../../main/engine/video/segment-fetcher.ts';
import { StreamClient } from '../../main/engine/video/stream-client.ts';
import { Network } from '../../main/net/network.ts';
import { RetryTracker } from '../../main/net/retry/retry-tracker.ts';
import { plainSource } from '../../main/net/source.ts';
import { runCli } from '../support/cli.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { waitFor } from '../support/wait-for.ts';
import { type Asked, contentOf, ffmpeg, type Meddler, makeSource, serveFolder } from './streams.ts';

const root = makeTempFolder();
const servers: { close(): void }[] = [];
let source: Awaited<ReturnType<typeof contentOf>>;

beforeAll(async () => {
  await makeSource(root, 'source.mp4', { size: '256x144' });
  const hls = '-c copy -f hls -hls_time 2 -hls_list_size 0';
  await ffmpeg(root, `-i source.mp4 ${hls} v.m3u8 ${hls} -hls_flags single_file one.m3u8`);
  source = await contentOf(join(root, 'source.mp4'));
});

afterAll(() => {
  for (const server of servers) server.close();
  removeFolder(root);
});

describe.concurrent('under the automatic limit', () => {
  /** Gives the ranges that were asked for of `path`, with `whole` for a request without one. */
  async function get(name: string, path: string, meddle: Meddler): Promise<string[]> {
    const ranges: string[] = [];
    const server = await serveFolder(root, (asked) => {
      if (asked.path === path) ranges.push(asked.request.headers.range ?? 'whole');
      return meddle(asked);
    });
    const dir = join(root, `out-${servers.push(server)}`);
    const { code } = await runCli(['get', '--video', '--limit', 'auto', '-d', dir, `${server.url}/${name}.m3u8`]);
    expect(code).toBe(0);
    expect(await contentOf(join(dir, `${name}.mp4`))).toEqual(source);
    return ranges;
  }
  const tagged = ({ response }: Asked, etag = '"a"'): undefined => void response.setHeader('etag', etag);

  test('segments come in small ranges', async () => {
    const ranges = await get('v', '/v1.ts', tagged);
    expect(ranges.length).toBeGreaterThan(1);
    expect(ranges).not.toContain('whole');
  });

  test('so do segments that are ranges themselves', async () => {
    expect((await get('one', '/one.ts', tagged)).length).toBeGreaterThan(5);
  });

  test.each<[string, Meddler]>([
    ['names no version', () => undefined],
    ['lets a link work only once', (asked) => (asked.count > 1 && asked.path !== '/v.m3u8' ? 403 : tagged(asked))],
    ['ignores ranges', (asked) => void delete asked.request.headers.range || tagged(asked)],
  ])('segments come whole from a server that %s', async (_, meddle) => {
    expect(await get('v', '/v1.ts', meddle)).toEqual(['whole']);
  });

  test('ranges of two versions are not put together', async () => {
    const ranges = await get('v', '/v1.ts', (asked) => {
      const isOld = asked.path === '/v1.ts' && asked.count === 1;
      tagged(asked, isOld ? '"old"' : '"a"');
      return isOld ? Buffer.from(asked.file ?? '').fill(7, 3800, 3900) : undefined;
    });
    expect(ranges.at(-1)).toBe('whole');
  });

  test('a recording is not held back', async () => {
    const live: Meddler = (asked) =>
      asked.path === '/v.m3u8' && asked.count === 1 ? String(asked.file).replace('#EXT-X-ENDLIST', '') : tagged(asked);
    expect(await get('v', '/v1.ts', live)).toEqual(['whole']);
  });
});

describe.concurrent("while another download's reader seeks", () => {
  /** The seek lasts longer than a server may be silent, and than a segment may take before it is asked for again. */
  const SEEK_MS = 1500;

  async function setUp(isLive: boolean, meddle?: Meddler) {
    const server = await serveFolder(root, meddle);
    const engine = new Engine({ network: new Network({ proxy: '' }), giveUpMs: SEEK_MS - 300 });
    const context = {
      engine,
      network: engine.network,
      owner: { ceiling: 4 },
      throttle: new Throttle(engine.speedLimit, engine.clock),
      retries: new RetryTracker(engine, () => {}),
    };
    const seek = { isOn: false };
    // A real claim lapses in 100 ms, which a busy machine could let pass.
    engine.seekPriority.holds = () => seek.isOn;
    servers.push(server);
    const client = new StreamClient(context, plainSource(`${server.url}/v.m3u8`));
    const fetcher = new SegmentFetcher(context, async () => {}, isLive);
    async function fetch(name: string): Promise<void> {
      const locate = () => ({ client, resource: { url: `${server.url}/${name}` } });
      const data = await fetcher.fetch({ locate, isWhole: () => true }, new AbortController().signal);
      expect(readFileSync(join(root, name)).equals(data as Buffer)).toBe(true);
    }
    return { counts: server.counts, clock: engine.clock, seek, fetcher, fetch };
  }

  test('a video reads nothing and asks for nothing, and then goes on with the same requests', async () => {
    const { counts, clock, seek, fetcher, fetch } = await setUp(false, ({ path }) => {
      if (path === '/v1.ts') seek.isOn = true;
      return undefined;
    });
    await fetch('v0.ts');
    const before = fetcher.fetched;
    const underWay = fetch('v1.ts');
    await waitFor('the seek', () => seek.isOn);
    const next = fetch('v2.ts');
    await clock.sleep(SEEK_MS);
    expect([fetcher.fetched, counts.get('/v2.ts')]).toEqual([before, undefined]);
    seek.isOn = false;
    await Promise.all([underWay, next]);
    expect([...counts.values()]).toEqual([1, 1, 1]);
  });

  test('a recording goes on', async () => {
    const { seek, fetch } = await setUp(true);
    seek.isOn = true;
    await fetch('v0.ts');
  });
});
