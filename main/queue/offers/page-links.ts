import type { OfferedFile } from '../../../common/commands/offers.ts';
import { MAX_LINKS, MAX_URL_LENGTH } from '../../../common/limits.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import { decodeList } from '../../links/decode.ts';
import { visitTags } from '../../links/formats/markup.ts';
import { readList } from '../../links/read-links.ts';
import { publicLink } from '../../links/url.ts';
import { contentOf, type KeptPage } from './kept-pages.ts';

const MAX_TITLE_LENGTH = 300;
/** No sftp, with which a page could have the user's SSH keys tried on a server of its choice. */
const SCHEME = /^(https?|ftps?):$/;
const MEDIA = new Set(['img', 'video', 'audio', 'source', 'track', 'embed']);

export interface PageLink extends OfferedFile {
  /** The file name that a feed gives it. */
  name?: string;
}

const textOf = async (page: KeptPage): Promise<string> => (await decodeList(contentOf(page))).text;

function resolve(target: string | undefined, base: string): string | undefined {
  const url = target && target.length < MAX_URL_LENGTH ? VerbatimUrl.parse(target.replace(/#.*/s, ''), base) : null;
  return url && SCHEME.test(url.protocol) && url.href.length < MAX_URL_LENGTH ? publicLink(url.href) : undefined;
}

/** Its links with their words, and then the pictures, sound and video that it shows. */
function linksInHtml(html: string, pageUrl: string): PageLink[] {
  const links = new Map<string, PageLink>();
  const media = new Map<string, PageLink>();
  let base = pageUrl;
  let anchor: PageLink | undefined;
  visitTags(html, false, ({ name, attributes, text }) => {
    if (name === 'base') base = resolve(attributes.get('href'), pageUrl) ?? base;
    if (name === 'a' || name === '/a' || name === 'area') {
      const id = resolve(attributes.get('href'), base);
      anchor = id && id !== pageUrl && !links.get(id)?.title?.trim() ? { id, title: '' } : undefined;
      if (anchor) links.set(anchor.id, anchor);
    } else if (MEDIA.has(name)) {
      const id = resolve(attributes.get('src'), base);
      if (id) media.set(id, { id, title: attributes.get('alt') });
    }
    if (anchor) anchor.title = (anchor.title + text.replace(/\s+/g, ' ')).slice(0, MAX_TITLE_LENGTH);
    if (name === 'area') anchor = undefined;
  });
  return [...links.values(), ...[...media.values()].filter(({ id }) => !links.has(id))].map(({ id, title }) => ({
    id,
    title: title?.trim().slice(0, MAX_TITLE_LENGTH) || undefined,
  }));
}

async function linksInFeed(page: KeptPage): Promise<PageLink[]> {
  const { links, sizes } = await readList(contentOf(page), page.url);
  return links.flatMap(({ url, name }) => {
    const id = resolve(url, page.url);
    return id ? [{ id, name, title: name, size: sizes.get(url) }] : [];
  });
}

export const linksOf = async (kind: 'page' | 'feed', page: KeptPage): Promise<PageLink[]> =>
  (kind === 'feed' ? await linksInFeed(page) : linksInHtml(await textOf(page), page.url)).slice(0, MAX_LINKS);
