import { PLAYLIST_HEAD_BYTES, playlistFormat } from '../../engine/index.ts';
import { isPageType } from '../../net/content-kind.ts';
import { mediaType } from '../../net/http/media-type.ts';
import type { Reply } from '../../net/http/request.ts';
import { gunzipStart, isGzipped } from '../reply-body.ts';

const FIRST_BYTES = 16;

async function isPlaylist(reply: Reply): Promise<boolean> {
  const { body } = reply;
  // Most files show at once that they are none, and need not wait for more bytes.
  if (!isGzipped(reply) && !/^\s*(#|<|$)/.test((await body.peek(FIRST_BYTES)).toString('utf8', 0, FIRST_BYTES)))
    return false;
  const head = (await body.peek(PLAYLIST_HEAD_BYTES)).subarray(0, PLAYLIST_HEAD_BYTES);
  return playlistFormat(isGzipped(reply) ? gunzipStart(head) : head) !== undefined;
}

/** What a reply holds, without using up its body. Undefined for a refusal, or a range from the middle. */
export async function contentKind(reply: Reply): Promise<'playlist' | 'page' | 'media' | 'other' | undefined> {
  const { status, headers, body } = reply;
  if (status !== 200 && !(status === 206 && /^bytes 0-/.test(headers['content-range'] ?? ''))) return undefined;
  try {
    if (await isPlaylist(reply)) return 'playlist';
  } catch (error) {
    body.close();
    throw error;
  }
  const type = mediaType(headers);
  if (isPageType(type)) return 'page';
  return /^(video|audio)\/(?!.*(mpegurl|dash))/.test(type) ? 'media' : 'other';
}
