import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SluiceError } from '../../common/errors.ts';
import { readManifest } from '../../main/engine/video/playlists/dash.ts';
import { isMasterPlaylist, readMasterPlaylist, readMediaPlaylist } from '../../main/engine/video/playlists/hls.ts';
import type { Segment } from '../../main/engine/video/playlists/playlist.ts';
import { SEEDED } from '../support/properties.ts';

const BASE = 'https://video.test/a/list';

/** Every track's segments, and the links to other playlists. */
function read(text: string, base = BASE): { tracks: Segment[][]; playlists: string[] } {
  if (text.startsWith('<')) {
    const { available, segmentsOf } = readManifest(text, base, 20_000);
    const refs = [...available.variants, ...available.audio, ...available.subtitles].flatMap(({ ref }) => ref ?? []);
    return { tracks: refs.map((ref) => segmentsOf(ref).segments), playlists: [] };
  }
  if (!isMasterPlaylist(text)) return { tracks: [readMediaPlaylist(text, base).segments], playlists: [] };
  const { variants, audio, subtitles } = readMasterPlaylist(text, base);
  return { tracks: [], playlists: [...variants, ...audio, ...subtitles].flatMap(({ ref }) => ref ?? []) };
}

const hls = (lines: string) => `#EXTM3U\n${lines}\n#EXTINF:1,\na.ts\n#EXT-X-ENDLIST\n`;
const master = (lines: string) => `#EXTM3U\n${lines}\n#EXT-X-STREAM-INF:BANDWIDTH=1\na.m3u8\n`;
const set = (inner: string, type = 'video/mp4') =>
  `<AdaptationSet mimeType="${type}"><Representation id="r" bandwidth="1">${inner}</Representation></AdaptationSet>`;
const mpd = (periods: string, seconds = 6) => `<MPD mediaPresentationDuration="PT${seconds}S">${periods}</MPD>`;
const dash = (inner: string, type?: string) => mpd(`<Period>${set(inner, type)}</Period>`);
const TEMPLATE = '<SegmentTemplate duration="1" media="$Number$.m4s" initialization="i.mp4"/>';
const timeline = (entries: string, media = '$Time$') =>
  `<SegmentTemplate media="${media}"><SegmentTimeline>${entries}</SegmentTimeline></SegmentTemplate>`;

const POSITIONS: Record<string, (link: string) => string> = {
  'an HLS segment': (link) => hls(`#EXTINF:1,\n${link}`),
  'an HLS key': (link) => hls(`#EXT-X-KEY:METHOD=AES-128,URI="${link}"`),
  'an HLS map': (link) => hls(`#EXT-X-MAP:URI="${link}"`),
  'an HLS variant': (link) => master(`#EXT-X-STREAM-INF:BANDWIDTH=2\n${link}`),
  'HLS audio': (link) => master(`#EXT-X-MEDIA:TYPE=AUDIO,URI="${link}"`),
  'HLS subtitles': (link) => master(`#EXT-X-MEDIA:TYPE=SUBTITLES,URI="${link}"`),
  'a DASH file': (link) => dash(`<BaseURL>${link}</BaseURL>`),
  'DASH subtitles': (link) => dash(`<BaseURL>${link}</BaseURL>`, 'text/vtt'),
  'a DASH base': (link) => mpd(`<BaseURL>${link}</BaseURL><Period>${set(TEMPLATE)}</Period>`),
  'a DASH template': (link) => dash(`<SegmentTemplate duration="1" media="${link}"/>`),
  'a DASH initialization': (link) => dash(TEMPLATE.replace('i.mp4', link)),
  'a DASH list': (link) => dash(`<SegmentList duration="6"><SegmentURL media="${link}"/></SegmentList>`),
};

describe('a playlist is refused', () => {
  test.each(Object.entries(POSITIONS))('if %s is not on the web', (_, playlist) => {
    expect(JSON.stringify(read(playlist('http://other.test/x/')))).toContain('http://other.test/x/');
    for (const link of ['file:///films/a.ts', 'FILE:a.ts', 'data:video/mp2t,G', 'ftp://video.test/a', 'C:\\a.ts'])
      expect(() => read(playlist(link)), link).toThrow(/not an HTTP or HTTPS link|not a valid DASH/);
  });

  test('if it has a data link anywhere but in a key', () => {
    for (const [position, playlist] of Object.entries(POSITIONS)) {
      const reading = () => read(playlist('data:text/plain;base64,AAAAAAAAAAAAAAAAAAAAAA=='));
      if (position === 'an HLS key') expect(reading().tracks[0]?.[0]?.key?.url).toMatch(/^data:/);
      else expect(reading, position).toThrow(SluiceError);
    }
  });

  test.each([
    hls('#EXT-X-KEY:METHOD=SAMPLE-AES,URI="key"'),
    hls('#EXT-X-KEY:METHOD=SAMPLE-AES,URI="skd://a",KEYFORMAT="com.apple.streamingkeydelivery"'),
    hls('#EXT-X-KEY:METHOD=AES-128,URI="skd://a"'),
    hls('#EXTINF:1,\nclear.ts\n#EXT-X-KEY:METHOD=SAMPLE-AES-CTR,URI="data:;base64,AA",KEYFORMAT="urn:uuid:edef8ba9"'),
    dash(`<ContentProtection schemeIdUri="urn:mpeg:dash:mp4protection:2011" value="cenc"/>${TEMPLATE}`),
  ])('for DRM (%#)', (text) => {
    expect(() => read(text)).toThrow('DRM');
  });

  const long = 'x'.repeat(7000);
  test.each([
    ['HLS segments', hls('#EXTINF:1,\na\n'.repeat(100_000)), BASE],
    ['repeats in a timeline', dash(timeline('<S d="1" r="999999999999"/>')), BASE],
    ['tiny segments', dash(TEMPLATE.replace('duration', 'timescale="1000000000" duration')), BASE],
    ['long links from a template', dash(timeline('<S d="1" r="99999"/>', long.repeat(10))), BASE],
    ['long links from a base', hls('#EXTINF:1,\na\n'.repeat(20_000)), `https://video.test/${long}/list`],
  ])('for too many %s', (_, text, base) => {
    expect(() => read(text, base)).toThrow(expect.objectContaining({ code: 'limit-exceeded' }));
  });

  const both = set(TEMPLATE) + set(TEMPLATE, 'audio/mp4');
  test.each([
    ['sound or picture', `<Period duration="PT4S">${both}</Period><Period>${set(TEMPLATE)}</Period>`],
    ['sound or picture', `<Period duration="PT4S">${set(TEMPLATE)}</Period><Period>${both}</Period>`],
    ['another file', `<Period duration="PT4S">${both}</Period><Period xmlns:xlink="x" xlink:href="more.xml"/>`],
    ['when a period starts', `<Period>${both}</Period><Period>${both}</Period>`],
  ])('if its periods cannot be joined: %s', (words, periods) => {
    expect(() => read(mpd(periods))).toThrow(words);
  });
});

test('alternative base links do not multiply', () => {
  const bases = '<BaseURL>b/</BaseURL>'.repeat(200);
  const inner = set(bases + TEMPLATE).replace('<Representation', `${bases}$&`);
  expect(read(mpd(`${bases}<Period>${bases}${inner}</Period>`)).tracks).toHaveLength(1);
});

describe('for any playlist', () => {
  test('HLS gives back the segments that were written', () => {
    const entry = fc.record({
      ms: fc.integer({ min: 1, max: 20_000 }),
      length: fc.option(fc.integer({ min: 1, max: 1e9 })),
      isBreak: fc.boolean(),
      hasKey: fc.boolean(),
    });
    fc.assert(
      fc.property(fc.array(entry), fc.nat(), fc.constantFrom('\n', '\r\n', '\n\n# note\n'), (entries, first, eol) => {
        const lines = ['#EXTM3U', `#EXT-X-MEDIA-SEQUENCE:${first}`];
        let breaks = 0;
        const expected = entries.map(({ ms, length, isBreak, hasKey }, index) => {
          if (isBreak) lines.push('#EXT-X-DISCONTINUITY');
          lines.push(`#EXT-X-KEY:METHOD=${hasKey ? 'AES-128,URI="k,1"' : 'NONE'}`, `#EXTINF:${ms / 1000},A, title`);
          if (length) lines.push(`#EXT-X-BYTERANGE:${length}@${index}`);
          lines.push(`../${index}.ts`);
          breaks += Number(isBreak);
          const iv = (first + index).toString(16).padStart(32, '0');
          return {
            url: `https://video.test/${index}.ts`,
            seconds: ms / 1000,
            position: first + index,
            timeline: breaks,
            range: length ? [index, index + length] : undefined,
            key: hasKey ? { url: 'https://video.test/a/k,1', iv } : undefined,
          };
        });
        expect(read(lines.join(eol)).tracks[0]).toMatchObject(expected);
      }),
      SEEDED,
    );
  });

  test('a DASH timeline gives back the segments that were written', () => {
    const entry = fc.record({ d: fc.integer({ min: 1, max: 9 }), r: fc.nat(3) });
    fc.assert(
      fc.property(fc.array(entry, { minLength: 1 }), (entries) => {
        const text = dash(timeline(entries.map(({ d, r }) => `<S d="${d}" r="${r}"/>`).join('')));
        let time = 0;
        const expected = entries
          .flatMap(({ d, r }) => Array<number>(r + 1).fill(d))
          .map((seconds) => {
            time += seconds;
            return { url: `https://video.test/a/${time - seconds}`, seconds };
          });
        expect(read(text).tracks[0]).toMatchObject(expected);
      }),
      { ...SEEDED, numRuns: 100 },
    );
  });

  test('damage gives a clear error, or web links in a strict order', () => {
    const samples = [
      ...Object.values(POSITIONS).map((playlist) => playlist('b/1')),
      hls('#EXT-X-MEDIA-SEQUENCE:5\n#EXT-X-KEY:METHOD=AES-128,URI="k",IV=0x1\n#EXT-X-BYTERANGE:10@2'),
      mpd(
        `<Period duration="PT2S">${set(timeline('<S t="0" d="1" r="3"/>'))}</Period><Period>${set(TEMPLATE)}</Period>`,
      ),
      dash(timeline('<S t="0" d="2" r="1"/><S t="4" d="1" r="-1"/>')),
      dash(TEMPLATE).replace('<MPD', '<MPD type="dynamic" availabilityStartTime="1970-01-01T00:00:00Z"'),
    ];
    const junk = fc.constantFrom('', '0', '-1', '2', '0.0001', '1e99', 'NaN', '"', '\n', '<', '__proto__', 'file:///a');
    const edits = fc.array(fc.tuple(fc.nat(), junk, fc.boolean()), { minLength: 1, maxLength: 3 });
    fc.assert(
      fc.property(fc.constantFrom(...samples), edits, (sample, changes) => {
        let text = sample;
        for (const [at, value, isNumber] of changes) {
          const found = [...text.matchAll(isNumber ? /\d+/g : /[\w/.$]+/g)];
          const { index = 0, 0: old = '' } = found[at % found.length] ?? {};
          text = text.slice(0, index) + value + text.slice(index + old.length);
        }
        let result: ReturnType<typeof read>;
        try {
          result = read(text);
        } catch (error) {
          return void expect(error).toBeInstanceOf(SluiceError);
        }
        const links = result.tracks.flat().flatMap(({ url, init, key }) => [url, init?.url ?? url, key?.url ?? url]);
        expect([...links, ...result.playlists].filter((link) => !/^https?:\/\//.test(link))).toEqual([]);
        // Segments are stored by position, so two at one position would replace each other.
        for (const track of result.tracks)
          expect(
            track.every(
              ({ position, seconds }, index) => seconds >= 0 && position > (track[index - 1]?.position ?? -Infinity),
            ),
          ).toBe(true);
      }),
      { ...SEEDED, numRuns: 1000 },
    );
  });
});
