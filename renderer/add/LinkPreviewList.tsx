import type { ReactNode } from 'react';
import type { Link, LinkPreview } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { batchName } from '../../common/numbered-names.ts';
import { count, t, tAs } from '../language/t.ts';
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
    dir && t`into ${dir}`,
    new URL(url).host,
    checksum && t`checksum`,
    headers && t`${count(Object.keys(headers).length, 'header')}`,
    mirrors?.length && t`${count(mirrors.length, 'mirror')}`,
  ]
    .filter(Boolean)
    .join(' · ');

/** The first links, under the names that they will get. */
export function LinkPreviewList({ preview, skipsDuplicates, name }: LinkPreviewListProps): ReactNode {
  const { links } = preview;
  if (links.length === 0) return null;
  const duplicates = new Set(preview.duplicates.slice(0, MAX_SHOWN));
  const total = links.length - (skipsDuplicates ? preview.duplicates.length : 0);
  let number = 0;

  const items = links.slice(0, MAX_SHOWN).map((link, index) => {
    const isSkipped = skipsDuplicates && duplicates.has(index);
    const guess = nameInLink(link.url);
    if (!isSkipped) number++;
    const typed = name && !isSkipped && (total > 1 ? batchName(name, number, total, guess) : name);
    return (
      <li key={index} data-skipped={isSkipped}>
        <bdi className="truncate">{plainText(link.name || typed || guess || t`Named by the server`)}</bdi>
        {duplicates.has(index) && <span className="add-duplicate">{tAs('noun')`Duplicate`}</span>}
        <span className="add-extras truncate">{plainText(extrasOf(link))}</span>
      </li>
    );
  });
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the keyboard must be able to
    <ul className="add-preview" aria-label={t`Files to add`} tabIndex={0}>
      {items}
      {links.length > MAX_SHOWN && (
        <li className="figures">{t`and ${count(links.length - MAX_SHOWN, 'more link')}`}</li>
      )}
    </ul>
  );
}
