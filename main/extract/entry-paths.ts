import { posix } from 'node:path';
import { SluiceError } from '../../common/errors.ts';
import { msg, ungroupedCount } from '../../common/message.ts';
import { safeName } from '../files/names/file-name.ts';

const MAX_PATH_LENGTH = 4096;
const ROOTED = /^(\/|[a-z]:\/)/i;
/** Control characters, and the marks that can make `gpj.exe` read as `exe.jpg`. */
const MISLEADING = /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu;

const withSlashes = (path: string, platform: string): string =>
  platform === 'win32' ? path.replaceAll('\\', '/') : path;

/** Names stay as they are wherever the system allows, because the files of an archive refer to one another. */
function legalName(name: string, platform: string): string {
  if (platform !== 'win32') return name.replace(MISLEADING, '_');
  return `${/^\.*/.exec(name)?.[0]}${safeName(name) || '_'}`;
}

/** The names that lead to an entry from the new folder. An absolute path is taken as a relative one, as tar does. */
export function segmentsOf(path: string, platform: string = process.platform): string[] {
  if (path.length > MAX_PATH_LENGTH)
    throw new SluiceError(
      'limit-exceeded',
      msg`The archive holds a path of more than ${ungroupedCount(MAX_PATH_LENGTH, 'character')}.`,
    );
  const names = withSlashes(path, platform).replace(ROOTED, '').split('/');
  if (names.includes('..'))
    throw new SluiceError('bad-archive', msg`The archive is unsafe: ${path} would lead out of its folder.`);
  return names.filter((name) => name !== '' && name !== '.').map((name) => legalName(name, platform));
}

/**
 * The target for a symlink that lies `depth` real folders down, or undefined if it would lead outside. It climbs only
 * at its start, and so only through real folders: `link/..` would climb from wherever `link` leads.
 */
export function symlinkTarget(target: string, depth: number, platform: string = process.platform): string | undefined {
  const path = withSlashes(target, platform);
  if (path === '' || path.length > MAX_PATH_LENGTH || ROOTED.test(path)) return undefined;
  const names = posix.normalize(path).split('/');
  const climbs = names.lastIndexOf('..') + 1;
  if (climbs > depth) return undefined;
  return [...names.slice(0, climbs), ...segmentsOf(names.slice(climbs).join('/'), platform)].join('/') || '.';
}

/** The names that lead to a hard link's file, or undefined if it may lie outside. */
export const hardLinkTarget = (target: string): string[] | undefined =>
  /^[/\\]|(^|[/\\])\.\.([/\\]|$)/.test(target) ? undefined : segmentsOf(target);
