// Pages of video sites. The user's own yt-dlp finds the video, and Sluice fetches what it names.
import { SluiceError } from '../../../common/errors.ts';
import { checkHeaders } from '../../../common/headers.ts';
import { msg } from '../../../common/message.ts';
import type { StreamChoices, VideoOptions } from '../../../common/video.ts';
import { headersAllowedAt } from '../../net/http/request-headers.ts';
import { choicesIn, chooseFormats } from './choose.ts';
import { type Format, isWebLink, readReport } from './report.ts';
import { type Page, runYtDlp } from './run.ts';

type Kind = 'video' | 'audio' | 'both' | 'subtitles';
type Links = { file: string } | { playlist: string } | { fragments: { url: string; seconds?: number }[] };
type Track = Links & { kind: Kind; language?: string; headers: Record<string, string> };

/** These would send a request to another site than its link names, or speak to the user's proxy. */
const ROUTING_HEADER = /^(host|proxy-.*)$/;
const COOKIE_ATTRIBUTE = /^(domain|path|secure|expires|version)(=|$)/i;

function linksOf(format: Format, isLive: boolean): Links {
  const { url, protocol, manifest_url: manifest = url, fragment_base_url: base = url } = format;
  if (protocol.startsWith('m3u8')) return { playlist: url };
  if (protocol !== 'http_dash_segments') return { file: url };
  const fragments = (format.fragments ?? []).map((fragment) => ({
    url: fragment.url ?? URL.parse(fragment.path ?? '', base)?.href ?? '',
    seconds: fragment.duration,
  }));
  if (!fragments.every((fragment) => isWebLink(fragment.url)))
    throw new SluiceError('forbidden', msg`yt-dlp named a part of the video that is not on the web.`);
  // Its list leaves out byte ranges, and what a live stream has yet to send.
  const isComplete = !isLive && new Set(fragments.map((one) => one.url)).size === (fragments.length || -1);
  return isComplete ? { fragments } : { playlist: manifest };
}

function headersOf({ http_headers: headers = {}, cookies }: Format): Record<string, string> {
  const cookie = cookies?.split('; ').filter((part) => !COOKIE_ATTRIBUTE.test(part));
  const checked = checkHeaders(cookie?.length ? { ...headers, cookie: cookie.join('; ') } : headers);
  return Object.fromEntries(Object.entries(checked).filter(([name]) => !ROUTING_HEADER.test(name)));
}

function trackOf(page: Page, format: Format, kind: Kind, isLive: boolean): Track {
  const links = linksOf(format, isLive);
  const first = 'file' in links ? links.file : 'playlist' in links ? links.playlist : links.fragments[0]?.url;
  const target = new URL(first ?? format.url);
  const headers = {
    ...headersAllowedAt(page.url, target, page.headers),
    ...headersAllowedAt(new URL(format.url), target, headersOf(format)),
  };
  return { ...links, kind, language: format.language, headers };
}

function kindOf({ vcodec, acodec }: Format, isAlone: boolean): Kind {
  if (vcodec === 'none') return 'audio';
  return isAlone && acodec !== 'none' ? 'both' : 'video';
}

/** yt-dlp does not pass on which of an HLS stream's audio tracks is the default, but the master playlist tells. */
function masterPlaylistOf(chosen: Format[]): Format | undefined {
  const sound = chosen.find(({ vcodec, protocol }) => vcodec === 'none' && protocol.startsWith('m3u8'));
  const url = sound?.manifest_url;
  if (!url || chosen.some((format) => format.manifest_url !== url)) return undefined;
  const headers = headersAllowedAt(new URL(sound.url), new URL(url), headersOf(sound));
  return { url, protocol: 'm3u8', http_headers: headers };
}

export async function resolvePage(
  page: Page,
  options: VideoOptions,
  signal: AbortSignal,
): Promise<{ title?: string; tracks: Track[] }> {
  const report = readReport(await runYtDlp(page, signal));
  const chosen = chooseFormats(report, options);
  if (chosen.length === 0) throw new SluiceError('unsupported', msg`This video has no sound.`);
  const master = masterPlaylistOf(chosen);
  const media = master ? [master] : chosen;
  const wanted = options.quality === 'audio' || report.isLive ? [] : report.subtitles;
  // The master playlist brings its own.
  const subtitles = wanted.filter(({ protocol }) => !master || !protocol.startsWith('m3u8'));
  return {
    title: report.title,
    tracks: [
      ...media.map((format) => trackOf(page, format, kindOf(format, media.length === 1), report.isLive)),
      ...subtitles.map((format) => trackOf(page, format, 'subtitles', false)),
    ],
  };
}

export const pageChoices = async (page: Page, signal: AbortSignal): Promise<StreamChoices> =>
  choicesIn(readReport(await runYtDlp(page, signal)));
