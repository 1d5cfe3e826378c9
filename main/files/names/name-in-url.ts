import { decodeBytes } from './charsets.ts';
import { safeName } from './file-name.ts';
import { unescapeBuffer } from './percent.ts';

export const FALLBACK_NAME = 'download';

/** Empty when nothing is left but the stand-ins for illegal characters. */
export function usableName(text: string): string {
  const name = safeName(text);
  return /^[-_.]*$/.test(name) ? '' : name;
}

/** Empty when the path ends in no name. */
export const nameInUrl = ({ pathname }: URL): string =>
  usableName(decodeBytes(unescapeBuffer(pathname.slice(pathname.lastIndexOf('/') + 1))));
