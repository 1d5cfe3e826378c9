import type { LinkPreview } from '../../common/downloads.ts';

/** Several readings as one, in which a link that an earlier reading has is a duplicate too. */
export function mergePreviews(previews: LinkPreview[]): LinkPreview {
  if (previews.length === 1 && previews[0]) return previews[0];
  const merged: LinkPreview = { links: [], duplicates: [], unusable: previews.flatMap(({ unusable }) => unusable) };
  merged.guessedLine = previews.find(({ guessedLine }) => guessedLine)?.guessedLine;
  const seen = new Set<string>();
  for (const { links, duplicates } of previews) {
    const known = new Set(duplicates);
    for (const [index, link] of links.entries()) {
      if (known.has(index) || seen.has(link.url)) merged.duplicates.push(merged.links.length);
      seen.add(link.url);
      merged.links.push(link);
    }
  }
  return merged;
}

export function withoutDuplicates({ links, duplicates }: LinkPreview): LinkPreview['links'] {
  const skipped = new Set(duplicates);
  return links.filter((_, index) => !skipped.has(index));
}
