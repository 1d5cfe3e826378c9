import { pluralOf } from '../format.ts';
import type { Count } from '../message.ts';

/**
 * The key under which a sentence with a count has its plural forms. The noun moves into it, so that a translator can
 * inflect the whole: `Remove {{0}}?` with a count of files becomes `Remove {{0}} files?`.
 */
export function pluralKey(key: string, index: number, { noun, plural }: Omit<Count, 'count'>): string {
  return key.replace(`{{${index}}}`, (placeholder) => `${placeholder} ${plural ?? pluralOf(noun)}`.trimEnd());
}

export const keyWithMeaning = (key: string, meaning: string): string => `${key}_${meaning}`;

/** A key such as `{{0}}: {{1}}` only joins its values, and is in no catalogue. */
export const hasWords = (key: string): boolean => /\p{L}/u.test(key);
