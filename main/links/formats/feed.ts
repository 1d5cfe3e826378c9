import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import type { Collector } from '../collector.ts';
import { extensionInLink, fileNameOf, nameFromTitle } from '../names.ts';
import type { Tag } from './markup.ts';
import { visitXml } from './xml.ts';

/** Podcast hosts call every episode `default.mp3`, or give it a number or a random key. */
const MEANINGLESS = /^(?:default|audio|media|episode|stream|download|file|[a-z]{0,8}\d{6,}|\d+|[\da-f_-]{16,})[._]/i;

interface Enclosure {
  line: number;
  url: string;
  size: number;
}

function enclosureOf(tag: Tag, parents: Tag[], feedUrl?: string): Enclosure | undefined {
  const { attributes, line } = tag;
  const target = attributes.get('url') || attributes.get('href') || attributes.get('rdf:resource');
  if (!target) return undefined;
  let base = feedUrl;
  for (const element of [...parents, tag]) {
    const declared = element.attributes.get('xml:base');
    if (declared) base = URL.parse(declared, base)?.href ?? base;
  }
  const url = VerbatimUrl.parse(target, base ?? (target.startsWith('//') ? 'https://base.invalid' : undefined))?.href;
  return { line, url: url ?? target, size: Number(attributes.get('length') ?? attributes.get('filesize')) };
}

const isItem = ({ name }: Tag): boolean => name === 'item' || name === 'entry';

/** The enclosures of RSS and Atom, each once. An item's page, its pictures and the links in its notes are no files. */
export function readFeed(source: string, found: Collector, feedUrl?: string): void {
  const files = new Map<string, Enclosure & { title: string }>();
  let [title, enclosures, media]: [string, Enclosure[], Enclosure[]] = ['', [], []];
  let base = feedUrl;
  visitXml(source, msg`RSS or Atom`, (tag, parents) => {
    const { name, prefix, attributes } = tag;
    const parent = parents.at(-1);
    if (name === '/item' || name === '/entry') {
      // Media RSS repeats the enclosure, often in several qualities.
      for (const file of enclosures.length > 0 ? enclosures : media.slice(0, 1))
        if (!files.has(file.url)) files.set(file.url, { ...file, title });
      [title, enclosures, media] = ['', [], []];
    } else if (!parents.some(isItem)) {
      if (name === 'link' && attributes.get('rel') === 'self') base ??= URL.parse(attributes.get('href') ?? '')?.href;
    } else if (name === 'title') {
      if (parent && isItem(parent) && prefix === parent.prefix) title = tag.text.trim();
    } else {
      const isEnclosure = name === 'enclosure' || (name === 'link' && attributes.get('rel') === 'enclosure');
      const isMedia =
        name === 'content' && /^(?:audio|video)/.test(attributes.get('medium') ?? attributes.get('type') ?? '');
      const file = (isEnclosure || isMedia) && enclosureOf(tag, parents, base);
      if (file) (isEnclosure ? enclosures : media).push(file);
    }
  });
  if (files.size === 0) throw new SluiceError('invalid-input', msg`This RSS or Atom feed has no files to download.`);

  const uses = new Map<string, number>();
  for (const name of [...files.keys()].map(fileNameOf)) uses.set(name, (uses.get(name) ?? 0) + 1);
  for (const { title, ...file } of files.values()) {
    const own = fileNameOf(file.url);
    const needsTitle = title && extensionInLink(file.url) && (uses.get(own) !== 1 || MEANINGLESS.test(own));
    if (URL.canParse(file.url)) found.add({ ...file, name: needsTitle ? nameFromTitle(title, file.url) : undefined });
    else found.lose(file.line, file.url, msg`This link is relative, and the feed does not say where it came from.`);
  }
}
