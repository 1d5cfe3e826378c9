import { MAX_LINKS, MAX_URL_LENGTH } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import type { Collector } from '../collector.ts';
import { linesOf } from '../lines.ts';
import { tooManyLinks } from '../refusals.ts';
import { visitTags } from './markup.ts';
import { linksInLine } from './prose.ts';

const NOT_A_FILE = /^(?:#|\?|$|(?:javascript|mailto|tel|data|about):)/i;
const MEDIA = new Set(['img', 'video', 'audio', 'source', 'embed']);
const UNSEEN = new Set(['a', 'script', 'style', 'title']);

/** A page's links and the links spelled out in its text, each once. Pictures count only where there is neither. */
export function readHtml(source: string, found: Collector, pageUrl?: string): void {
  let base = pageUrl ?? /<!-- saved from url=\(\d+\)(http\S+)/.exec(source.slice(0, 2000))?.[1];
  const links = new Map<string, number>();
  const media = new Map<string, number>();
  const note = (targets: Map<string, number>, target: string, line: number): void => {
    if (!NOT_A_FILE.test(target) && !targets.has(target)) targets.set(target, line);
    if (links.size > MAX_LINKS) throw tooManyLinks();
  };
  let [isInAnchor, isIndex] = [false, false];
  // Markdown may hold HTML, and writes a link as <https://…>.
  visitTags(
    source.replace(/<((?:https?|ftps?|sftp):\/\/[^\s<>]+)>/gi, ' $1 '),
    false,
    ({ name, attributes, line, text }) => {
      const href = attributes.get('href') ?? '';
      if (name === 'a' || name === '/a') isInAnchor = href !== '';
      if (name === 'title' || name === 'h1') isIndex ||= /^\s*(?:Index of|Directory listing for) /i.test(text);
      if (name === 'base' && href.length < MAX_URL_LENGTH) base = URL.parse(href, base)?.href ?? base;
      else if (name === 'a' || name === 'area') note(links, href, line);
      else if (name === 'enclosure') note(links, attributes.get('url') ?? '', line);
      else if (MEDIA.has(name)) note(media, attributes.get('src') ?? '', line);
      if (isInAnchor || UNSEEN.has(name) || !text.includes('://')) return;
      for (const part of linesOf(text))
        for (const url of linksInLine(part.text.trim())) note(links, url, line + part.line - 1);
    },
  );

  for (const [target, line] of links.size > 0 ? links : media) {
    const url = VerbatimUrl.parse(target, base ?? (target.startsWith('//') ? 'https://base.invalid' : undefined))?.href;
    // An index also links to itself in other orders, and to the folders above and below it.
    if (isIndex && /(?:\/|^\.\.)(?:\?.*)?$/.test(target.slice(0, MAX_URL_LENGTH))) {
      const isBelow = base ? url?.startsWith(base) && url !== base : !/^[./]|:\/\//.test(target);
      if (isBelow && !target.includes('?'))
        found.skip(line, target, msg`This is a folder. Add its link to download the files in it.`);
    } else if (url || target.includes('://')) found.add({ line, url: url ?? target });
    else found.lose(line, target, msg`This link is relative, and the page does not say where it came from.`);
  }
}
