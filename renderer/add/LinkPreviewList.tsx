import type { ReactNode } from 'react';
import type { Link, LinkPreview } from '../../common/downloads.ts';
import { countOf, plainText } from '../../common/format.ts';
import { batchName } from '../../common/numbered-names.ts';
import { nameInLink } from './link-name.ts';

const MAX_SHOWN = 100;

interface LinkPreviewListProps {
  preview: LinkPreview;
  skipsDuplicates: boolean;
  /** The name, or the pattern of names, that the user typed. */
  name: string;
}

const extrasOf = ({ url, dir, checksum, headers, mirrors }: Link): string =>
  [
    dir && `into ${dir}`,
    new URL(url).host,
    checksum && 'checksum',
    headers && countOf(Object.keys(headers).length, 'header'),
    mirrors?.length && countOf(mirrors.length, 'mirror'),
  ]
    .filter(Boolean)
    .join(' · ');

/** The first links, under the names that they will get. */
export function LinkPreviewList({ preview, skipsDuplicates, name }: LinkPreviewListProps): ReactNode {
  const { links } = preview;
  if (links.length === 0) return null;
  const duplicates = new Set(preview.duplicates.slice(0, MAX_SHOWN));
  const count = links.length - (skipsDuplicates ? preview.duplicates.length : 0);
  let number = 0;

  const items = links.slice(0, MAX_SHOWN).map((link, index) => {
    const isSkipped = skipsDuplicates && duplicates.has(index);
    const guess = nameInLink(link.url);
    if (!isSkipped) number++;
    const typed = name && !isSkipped && (count > 1 ? batchName(name, number, count, guess) : name);
    return (
      <li key={index} data-skipped={isSkipped}>
        <bdi className="truncate">{plainText(link.name || typed || guess || 'Named by the server')}</bdi>
        {duplicates.has(index) && <span className="add-duplicate">Duplicate</span>}
        <span className="add-extras truncate">{plainText(extrasOf(link))}</span>
      </li>
    );
  });
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must be able to
    <ul className="add-preview" aria-label="Files to add" tabIndex={0}>
      {items}
      {links.length > MAX_SHOWN && <li className="figures">and {countOf(links.length - MAX_SHOWN, 'more link')}</li>}
    </ul>
  );
}
