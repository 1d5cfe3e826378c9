import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';
import { chooseFormats } from '../../main/providers/yt-dlp/choose.ts';
import { readReport } from '../../main/providers/yt-dlp/report.ts';
import { test } from '../service/service-test.ts';
import { startCli } from '../support/cli.ts';
import { contentOf } from '../support/content.ts';
import { wholeReply } from '../support/reply.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { makeFilm } from '../video/film.ts';

const film = await makeFilm(makeTempFolder());
afterAll(() => removeFolder(film.dir));

const PAGE = '<!doctype html><html><title>A day out</title><video src="/master.m3u8"></video></html>';
const site = (request) =>
  request.path.startsWith('/watch')
    ? wholeReply(contentOf(PAGE), { headers: { 'content-type': 'text/html' } })
    : film.serve()(request);

async function get(world, args, env = {}) {
  const { events } = await startCli(['get', '--video', '--json', '-d', world.dir, ...args], { env }).done;
  return events.find(({ event }) => event === 'completed' || event === 'failed');
}

/** A PATH on which `yt-dlp` notes how it was called, and runs `script`. */
function standIn(world, script) {
  const bin = join(world.root, 'bin');
  mkdirSync(bin);
  const note = `fs.writeFileSync(__dirname + '/call', JSON.stringify([process.argv, fs.readFileSync(0, 'utf8')]))`;
  writeFileSync(join(bin, 'yt-dlp'), `#!${process.execPath}\nconst fs = require('fs');${note};${script}`, {
    mode: 0o755,
  });
  return { PATH: bin };
}
const printing = (world, report) => standIn(world, `console.log(${JSON.stringify(JSON.stringify(report))})`);

test("the real yt-dlp finds a page's video through the user's proxy, and Sluice fetches it", async ({ world }) => {
  const direct = await world.serve(() => ({ status: 404 }));
  const proxy = await world.serve((request) => site({ ...request, path: new URL(request.path).pathname }));
  const args = ['--quality', '90', '--proxy', proxy.url('').replace('//', '//me:hush@'), direct.url('/watch')];
  const { path, error } = await get(world, args);
  expect(error).toBeUndefined();
  expect(readdirSync(world.dir)).toEqual([expect.stringMatching(/^A day out.*\.mp4$/)]);
  // The ffmpeg helper takes no path with a space.
  renameSync(path, join(world.dir, 'film.mp4'));
  await film.expectIn(join(world.dir, 'film.mp4'), 90);
  expect(direct.requests).toEqual([]);
  expect(proxy.requests.filter(({ headers }) => !headers['proxy-authorization'])).toEqual([]);
});

test('without yt-dlp, a page fails and says what is missing', async ({ world }) => {
  const { error } = await get(world, [(await world.serve(site)).url('/watch')], { PATH: world.root });
  expect(error).toMatchObject({ code: 'unsupported', message: expect.stringMatching(/yt-dlp.*not installed/) });
});

test('the link and cookies are no arguments, and headers go only to their own site', async ({ world }) => {
  const [page, media, other] = [await world.serve(site), await world.serve(site), await world.serve(site)];
  const fragments = [0, 1, 2, 3, 4, 5].map((n) => ({ url: (n < 3 ? media : other).url(`/90-${n}.ts`), duration: 1 }));
  const http_headers = { 'X-Token': 'theirs', Host: 'elsewhere.invalid' };
  const format = {
    url: media.url('/'),
    protocol: 'http_dash_segments',
    fragments,
    http_headers,
    cookies: 'a=1; Path=/',
  };
  const env = printing(world, { title: '../up', formats: [format] });
  const link = page.url('/watch?--exec=id');
  const { path, error } = await get(world, ['--cookie', 'mine=1', link], env);
  expect(error).toBeUndefined();
  expect(readdirSync(world.dir).map((name) => join(world.dir, name))).toEqual([path]);

  const [args, input] = JSON.parse(readFileSync(join(env.PATH, 'call'), 'utf8'));
  expect(args.join(' ')).not.toMatch(/watch|mine/);
  expect(input).toBe(`${link}\n`);
  expect(media.requests[0].headers).toMatchObject({
    'x-token': 'theirs',
    cookie: 'a=1',
    host: `127.0.0.1:${media.port}`,
  });
  expect(JSON.stringify(other.requests.map(({ headers }) => headers))).not.toMatch(/theirs|cookie/);
});

test.for([
  ['a local file', (file) => ({ url: file }), 'unsupported'],
  [
    'a local fragment',
    (file, url) => ({ url, protocol: 'http_dash_segments', fragments: [{ path: file }] }),
    'forbidden',
  ],
  ['DRM', (_, url) => ({ url, has_drm: true }), 'drm'],
  ['several videos', (_, url) => ({ entries: [{ url }, { url }] }), 'unsupported'],
  ['no object', () => 'text', 'bad-reply'],
] as const)('a report of %s is refused', async ([, report, code], { world }) => {
  const server = await world.serve(site);
  const env = printing(world, report(`file://${film.dir}/90-0.ts`, server.url('/90-0.ts')));
  expect((await get(world, [server.url('/watch')], env)).error?.code).toBe(code);
});

test('endless output is cut off', async ({ world }) => {
  const env = standIn(world, 'const more = () => process.stdout.write(Buffer.alloc(1e6, 32), more); more()');
  expect((await get(world, [(await world.serve(site)).url('/watch')], env)).error?.code).toBe('limit-exceeded');
});

test.for([
  [{}, 'large en'],
  [{ quality: 480 }, 'muxed'],
  [{ quality: 100 }, 'small en'],
  [{ quality: 480, audioLanguage: 'de' }, 'muxed de'],
  [{ quality: 'audio', audioLanguage: 'de' }, 'de'],
] as const)('%o chooses %s', ([options, expected]) => {
  const formats = Object.entries({
    de: { vcodec: 'none', language: 'de-AT' },
    en: { vcodec: 'none', language: 'en' },
    small: { acodec: 'none', height: 144 },
    muxed: { height: 360, language: null },
    large: { acodec: 'none', height: 1080 },
    locked: { height: 2160, has_drm: true },
  }).map(([name, format]) => ({ url: `https://example.com/${name}`, ...format }));
  const chosen = chooseFormats(readReport(JSON.stringify({ formats })), options);
  expect(chosen.map(({ url }) => url.split('/').at(-1)).join(' ')).toBe(expected);
});
