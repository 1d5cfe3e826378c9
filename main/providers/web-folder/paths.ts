import { decodeBytes } from '../../files/names/charsets.ts';
import { unescapeBuffer } from '../../files/names/percent.ts';
import { mayCarryCredentials } from '../../net/credentials/scope.ts';

export const decodeSegment = (segment: string): string => decodeBytes(unescapeBuffer(segment));

/** The link as a folder's: with a final slash, and without a login or a query. */
export const asFolder = ({ origin, pathname }: URL): URL => new URL(origin + pathname.replace(/\/?$/, '/'));

/** Servers differ in which characters they escape, so paths are compared decoded. */
const segmentsOf = ({ pathname }: URL): string[] => pathname.replace(/\/$/, '').split('/').slice(1).map(decodeSegment);

/** A decoded name that some server would read as a way elsewhere. IIS splits at `\`, and Tomcat drops what follows `;`. */
export const leadsElsewhere = (name: string): boolean => /\/|^\.$|(^|\\)\.\.($|[\\;])/.test(name);

/** The names that lead from `folder` down to `target`. Undefined if that lies above, beside or on another site. */
export function pathBelow(folder: URL, target: URL): string[] | undefined {
  if (!mayCarryCredentials(folder, target)) return undefined;
  const [outer, inner] = [segmentsOf(folder), segmentsOf(target)];
  const below = inner.slice(outer.length);
  return outer.every((name, index) => name === inner[index]) && !below.some(leadsElsewhere) ? below : undefined;
}

/** The name of what `target` points at, if that is directly in `folder`. */
export function childName(folder: URL, target: URL): string | undefined {
  const below = pathBelow(folder, target);
  return (below?.length === 1 && below[0]) || undefined;
}

export const haveSameName = (one: URL, other: URL): boolean =>
  !other.pathname.endsWith('/') && segmentsOf(one).at(-1) === segmentsOf(other).at(-1);

export const folderName = (folder: URL): string => segmentsOf(folder).at(-1) || folder.hostname;

export const encodePath = (path: string): string =>
  encodeURIComponent(path.replace(/\p{Surrogate}/gu, '\ufffd')).replaceAll('%2F', '/');
