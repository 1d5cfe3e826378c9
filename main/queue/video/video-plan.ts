import type { StreamChoices } from '../../../common/video.ts';
import type { Job } from '../../engine/index.ts';
import type { Reply } from '../../net/http/request.ts';
import type { Network } from '../../net/network.ts';
import type { Source } from '../../net/source.ts';
import { PlanAgain } from '../plan-again.ts';
import type { Access, DownloadRecord } from '../record.ts';
import { KeptPlaylist } from './kept-playlist.ts';
import { contentKind } from './sniff.ts';

export interface VideoPlan extends Pick<Job, 'source' | 'video'> {
  /** For a page, whose choices are not in a playlist. */
  pageChoices?(signal: AbortSignal): Promise<StreamChoices>;
}

const PLAYLIST_NAME = /\.(m3u8?|mpd)$/i;

/** By record. An entry says that the link gave a playlist, even if that was too large to keep. */
const found = new WeakMap<DownloadRecord, { url: string; playlist?: KeptPlaylist }>();

/** A checksum, or a name such as `list.m3u8`, asks for the playlist itself. */
const mayBecomeVideo = ({ detectsVideo, hasPart, checksum, chosenName = '' }: DownloadRecord): boolean =>
  Boolean(detectsVideo) && !hasPart && !checksum && !PLAYLIST_NAME.test(chosenName);

/** Turns a file into a video if its first reply is a playlist, before anything is on the disk. */
async function detectPlaylist(record: DownloadRecord, url: string, reply: Reply): Promise<Reply> {
  if (!mayBecomeVideo(record) || (await contentKind(reply)) !== 'playlist') return reply;
  found.set(record, { url, playlist: await KeptPlaylist.from(reply) });
  Object.assign(record, { task: 'video', video: record.video ?? {}, detectsVideo: undefined });
  throw new PlanAgain();
}

/** A link that was added as a video may be a page, or a video that is one file already. */
async function detectOtherContent(record: DownloadRecord, url: string, reply: Reply): Promise<Reply> {
  if (record.hasPart) return reply;
  const kind = await contentKind(reply);
  // A page in a playlist's place is an error message.
  if (kind === 'page' && !PLAYLIST_NAME.test(new URL(url).pathname)) record.isVideoPage = true;
  else if (kind === 'media' && record.video?.quality !== 'audio')
    Object.assign(record, { task: undefined, video: undefined, detectsVideo: undefined });
  else return reply;
  reply.body.close();
  throw new PlanAgain();
}

function pagePlan(record: DownloadRecord, { url, headers }: Access, network: Network): Omit<VideoPlan, 'source'> {
  const page = { url: new URL(url), headers, network };
  const ytDlp = (): Promise<typeof import('../../providers/yt-dlp/index.ts')> =>
    import('../../providers/yt-dlp/index.ts');
  const options = { ...record.video, endsRecording: record.endsRecording };
  return {
    video: { ...options, resolve: async (signal) => (await ytDlp()).resolvePage(page, options, signal) },
    pageChoices: async (signal) => (await ytDlp()).pageChoices(page, signal),
  };
}

/** The part of a job that depends on whether its link is a file, a playlist or a video's page. */
export function planVideo(record: DownloadRecord, source: Source, access: Access, network: Network): VideoPlan {
  const { url } = access;
  if (record.task !== 'video') {
    if (!mayBecomeVideo(record)) return { source };
    const { intercept = (send) => send() } = source;
    return { source: { ...source, intercept: async (send) => detectPlaylist(record, url, await intercept(send)) } };
  }
  if (record.isVideoPage) return { source, ...pagePlan(record, access, network) };
  const known = found.get(record);
  const intercept: Source['intercept'] =
    known?.url === url
      ? (send) => known.playlist?.answer(send) ?? send()
      : async (send) => detectOtherContent(record, url, await send());
  return { source: { ...source, intercept }, video: { ...record.video, endsRecording: record.endsRecording } };
}
