import { MiB } from '../../../common/limits.ts';
import type { Reply } from '../../net/http/request.ts';
import { bodyOf, gunzipStart, isGzipped, readBody } from '../reply-body.ts';
import { contentKind } from './sniff.ts';

/** A larger playlist is not kept, but asked for again. */
const LARGEST = 8 * MiB;
const GONE = [400, 401, 403, 404, 410];

const isLive = (text: string): boolean =>
  /\stype\s*=\s*["']dynamic/.test(text) || (/^#EXTINF/m.test(text) && !/^#EXT-X-ENDLIST/m.test(text));

/** The playlist that a link gave when it was taken for a file. It is kept in memory, as a link may work only once. */
export class KeptPlaylist {
  readonly #reply: Reply;
  readonly #data: Buffer;
  #isFresh: boolean;

  private constructor(reply: Reply, data: Buffer) {
    this.#reply = reply;
    this.#data = data;
    // The segments may need the cookies that came with it, which the video gets only by asking for itself.
    this.#isFresh = !reply.headers['set-cookie'] && !reply.requestHeaders.cookie;
  }

  /** Uses the reply up. */
  static async from(reply: Reply): Promise<KeptPlaylist | undefined> {
    const { data, isWhole } = await readBody(reply, LARGEST);
    if (!isWhole) return undefined;
    const plain = isGzipped(reply) ? gunzipStart(data, LARGEST) : data;
    return plain.length > 0 ? new KeptPlaylist(reply, plain) : undefined;
  }

  /** Answers the first request for the link, and later ones that the server no longer does. */
  async answer(send: () => Promise<Reply>): Promise<Reply> {
    if (this.#isFresh) {
      this.#isFresh = false;
      return this.#replay();
    }
    const reply = await send();
    const isGone = GONE.includes(reply.status) || ((await contentKind(reply)) ?? 'playlist') !== 'playlist';
    if (!isGone || isLive(this.#data.toString())) return reply;
    reply.body.close();
    return this.#replay();
  }

  #replay(): Reply {
    const headers = { 'content-length': String(this.#data.length) };
    return { ...this.#reply, status: 200, headers, body: bodyOf(this.#data) };
  }
}
