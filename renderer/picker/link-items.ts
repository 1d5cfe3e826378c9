import { fileKind } from '../../common/file-kind.ts';
import { nameInLink } from '../add/link-name.ts';
import type { PickerItem } from './filter.ts';

const MAX_TEXT_LENGTH = 300;

/** A link on a page of `site`, with the words that the page has for it. */
export function linkItem(url: string, text?: string, site?: string): PickerItem {
  const { host, pathname } = new URL(url);
  const name = nameInLink(url) || (pathname === '/' ? host : pathname);
  // The host comes first, so that a page's own words cannot hide where a link leads.
  const note = [host !== site && host, text !== name && text?.slice(0, MAX_TEXT_LENGTH)].filter(Boolean).join(' · ');
  return { id: url, name: name.slice(-MAX_TEXT_LENGTH), note };
}

/** Most of a page's links lead to other pages, and one may log the user out. */
export const looksLikeFile = ({ name }: PickerItem): boolean => fileKind(name) !== 'other';
