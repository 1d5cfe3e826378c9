import { Parser } from 'htmlparser2';
import { VerbatimUrl } from '../../../common/verbatim-url.ts';
import type { Item } from './listing.ts';
import { asFolder, childName } from './paths.ts';

/** Enough of the text on either side of a link to hold its date and size. */
const ROW_CHARS = 400;
const SIZE = String.raw`(\d{1,15}(?:\.\d+)?) ?(?:([KMGT])i?)?B?`;
const TIME = String.raw`\d\d?:\d\d(?::\d\d)?(?: [AP]M)?`;
/** nginx and Apache put the date and size after the link, and IIS before it. */
const SIZE_AFTER = new RegExp(String.raw`${TIME}\s+${SIZE}(?=\s|$)`);
const SIZE_BEFORE = new RegExp(String.raw`${TIME}\s+${SIZE}\s*$`);

interface Anchor {
  href: string;
  label: string;
  /** Some indexes mark a folder only by the class of its link. */
  hasFolderClass: boolean;
  before: string;
  after: string;
  /** Caddy and rclone give the exact size in an attribute. */
  size?: number;
}

function anchorsIn(html: string): Anchor[] {
  const anchors: Anchor[] = [];
  let row: Anchor | undefined;
  let isInLink = false;
  let rowText = '';
  const append = (text: string): void => {
    if (isInLink && row) row.label = (row.label + text).slice(-ROW_CHARS);
    else if (row) row.after = (row.after + text).slice(0, ROW_CHARS);
    else rowText = (rowText + text).slice(-ROW_CHARS);
  };
  new Parser({
    onopentag(tag, { href, class: classes = '', 'data-size': size, 'data-order': order }) {
      if (tag === 'a' && href !== undefined) {
        row = {
          href,
          label: '',
          hasFolderClass: /(^| )(icon-)?(directory|folder|dir)( |$)/.test(classes),
          before: rowText,
          after: '',
        };
        anchors.push(row);
        isInLink = true;
        rowText = '';
      } else if (tag === 'tr' || tag === 'br' || tag === 'li') {
        row = undefined;
        rowText = '';
      } else if (tag === 'td') {
        if (row && /^\d{1,15}$/.test(size ?? order ?? '')) row.size ??= Number(size ?? order);
        append(' ');
      }
    },
    ontext: append,
    onclosetag(tag) {
      if (tag === 'a') isInLink = false;
    },
  }).end(html);
  return anchors;
}

function sizeOf({ size, before, after }: Anchor): number | undefined {
  const [, figure, unit] = SIZE_AFTER.exec(after) ?? SIZE_BEFORE.exec(before) ?? [];
  return size ?? (figure ? Math.round(Number(figure) * 1024 ** (unit ? 'KMGT'.indexOf(unit) + 1 : 0)) : undefined);
}

/** What a page links to directly in its own folder. That leaves out the parent, sort links and other sites. */
export function htmlItems(html: string, page: URL): Item[] {
  const folder = asFolder(page);
  const items = new Map<string, Item>();
  for (const anchor of anchorsIn(html)) {
    const target = VerbatimUrl.parse(anchor.href, page);
    const name = target && childName(folder, target);
    if (!name) continue;
    const isFolder = target.pathname.endsWith('/') || anchor.hasFolderClass || anchor.label.trim() === `${name}/`;
    const url = isFolder ? asFolder(target) : new VerbatimUrl(target.origin + target.pathname + target.search);
    const known = items.get(name);
    // Of two links to one file, that with a query is a preview or the like.
    if (known?.url.search && !url.search) known.url = url;
    if (known) known.size ??= sizeOf(anchor);
    else items.set(name, { name, url, isFolder, size: sizeOf(anchor) });
  }
  return [...items.values()];
}
