import type { CommandInput } from '../../common/contract.ts';
import { t } from '../language/t.ts';

export type Place = CommandInput<'browseDrive'>['place'];

/** One step of the way to what is shown. */
export interface Crumb {
  name: string;
  place: Place;
}

export const ROOTS = {
  'my-drive': { name: t`My Drive`, whenEmpty: t`Files that you keep in Drive appear here.` },
  'shared-with-me': { name: t`Shared with me`, whenEmpty: t`Files that others share with you appear here.` },
  'shared-drives': { name: t`Shared drives`, whenEmpty: t`Drives of the teams that you belong to appear here.` },
};
export type Root = keyof typeof ROOTS;

export function emptyText(place: Place): { title: string; text: string } {
  if (typeof place === 'string') return { title: t`Nothing here`, text: ROOTS[place].whenEmpty };
  if ('folder' in place) return { title: t`This folder is empty`, text: t`It has no files that this account can see.` };
  const text = place.fullText
    ? t`No name or content has those words.`
    : t`No name matches. Try searching contents too.`;
  return { title: t`No matches`, text };
}
