import { MAX_URL_LENGTH, MiB } from '../../../common/limits.ts';
import { hasKnownScheme } from '../../../common/schemes.ts';

/** Longer text was not copied for its links, and can still be pasted. */
const MAX_TEXT_LENGTH = MiB;

/** The lines that are one link each. Whatever else was copied, a password perhaps, goes no further. */
export function copiedLinks(text: string): string[] {
  if (text.length > MAX_TEXT_LENGTH) return [];
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const isLink = (line: string): boolean =>
    line.length <= MAX_URL_LENGTH && hasKnownScheme(line) && /^\w+:\/\/\S+$/.test(line) && URL.canParse(line);
  return [...new Set(lines.filter(isLink))];
}
