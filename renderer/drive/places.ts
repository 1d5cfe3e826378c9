import type { CommandInput } from '../../common/contract.ts';

export type Place = CommandInput<'browseDrive'>['place'];

/** One step of the way to what is shown. */
export interface Crumb {
  name: string;
  place: Place;
}

export const ROOTS = {
  'my-drive': { name: 'My Drive', whenEmpty: 'Files that you keep in Drive appear here.' },
  'shared-with-me': { name: 'Shared with me', whenEmpty: 'Files that others share with you appear here.' },
  'shared-drives': { name: 'Shared drives', whenEmpty: 'Drives of the teams that you belong to appear here.' },
};
export type Root = keyof typeof ROOTS;

export function emptyText(place: Place): { title: string; text: string } {
  if (typeof place === 'string') return { title: 'Nothing here', text: ROOTS[place].whenEmpty };
  if ('folder' in place) return { title: 'This folder is empty', text: 'It has no files that this account can see.' };
  const text = place.fullText ? 'No name or content has those words.' : 'No name matches. Try searching contents too.';
  return { title: 'No matches', text };
}
