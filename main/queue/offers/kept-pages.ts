import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { MiB } from '../../../common/limits.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import { replaceFile } from '../../files/durable.ts';
import { ensureFolder, readText, rm } from '../../files/file-system.ts';
import { publicLink } from '../../links/url.ts';
import type { Reply } from '../../net/http/request.ts';
import type { DownloadRecord } from '../record.ts';
import { bodyOf, gunzipStart, isGzipped, readBody } from '../reply-body.ts';

const VERSION = 1;
const LARGEST_PAGE = 16 * MiB;
/** Those that decide the saved file's name, bytes and date. */
const KEPT_HEADERS = ['content-type', 'content-encoding', 'last-modified'];

export interface KeptPage {
  /** Where the link's redirects ended. */
  url: string;
  headers: Record<string, string>;
  data: Buffer;
  /** Otherwise `data` is only the start of a page that is too large. */
  isWhole: boolean;
}

/** Uses the reply up. */
export async function readPage(reply: Reply): Promise<KeptPage> {
  const { url, headers } = reply;
  return {
    url: publicLink(url.href),
    headers: Object.fromEntries(KEPT_HEADERS.flatMap((name) => (headers[name] ? [[name, String(headers[name])]] : []))),
    ...(await readBody(reply, LARGEST_PAGE)),
  };
}

export const contentOf = (page: KeptPage): Buffer =>
  isGzipped(page) ? gunzipStart(page.data, 2 * LARGEST_PAGE) : page.data;

export const replay = ({ url, headers, data }: KeptPage): Reply => ({
  url: new VerbatimUrl(url),
  requestHeaders: {},
  status: 200,
  headers: { ...headers, 'content-length': String(data.length) },
  body: bodyOf(data),
  setupMs: 0,
});

/** The pages that wait for the user's choice, by download. They are on the disk, because a link may work only once. */
export class KeptPages {
  readonly #dir: string;
  readonly #ids = new Set<string>();

  constructor(dir: string) {
    this.#dir = dir;
  }

  async put(id: string, page: KeptPage): Promise<void> {
    this.#ids.add(id);
    await ensureFolder(this.#dir, 0o700);
    const stored = { version: VERSION, ...page, data: page.data.toString('base64') };
    await replaceFile(join(this.#dir, id), JSON.stringify(stored), { mode: 0o600 });
  }

  /** Undefined if it is missing, damaged or of a later format. */
  async get(id: string): Promise<KeptPage | undefined> {
    try {
      const { version, data, ...page } = JSON.parse(await readText(join(this.#dir, id)));
      return version === VERSION ? { ...page, data: Buffer.from(data, 'base64') } : undefined;
    } catch {
      return undefined;
    }
  }

  /** What cannot be deleted now goes at the next start. */
  async delete(id: string): Promise<void> {
    if (this.#ids.delete(id)) await rm(join(this.#dir, id), { force: true }).catch(() => {});
  }

  /** At the start: finds the pages of the last run, and deletes those that no download waits with. */
  async restore(records: DownloadRecord[]): Promise<void> {
    const waiting = records.filter(({ offer, savesPage, status }) => (offer || savesPage) && status !== 'completed');
    const wanted = new Set(waiting.map(({ id }) => id));
    for (const id of await readdir(this.#dir).catch(() => [])) {
      this.#ids.add(id);
      if (!wanted.has(id)) await this.delete(id);
    }
  }
}
