import type { IncomingHttpHeaders } from 'node:http';
import { unescapeBuffer } from '../http/percent.ts';
import { mediaType } from '../policy/identity.ts';
import { decodeBytes } from './charsets.ts';
import { dispositionName } from './content-disposition.ts';
import { safeBaseName } from './file-name.ts';

export const FALLBACK_NAME = 'download';

/** Empty when the path ends in no name. */
export const nameInUrl = ({ pathname }: URL): string =>
  safeBaseName(decodeBytes(unescapeBuffer(pathname.slice(pathname.lastIndexOf('/') + 1))));

export async function chooseName(headers: IncomingHttpHeaders, finalUrl: URL): Promise<string> {
  const name = safeBaseName(dispositionName(headers['content-disposition'])) || nameInUrl(finalUrl);
  if (name) return name;
  const type = mediaType(headers);
  const extension = type !== 'application/octet-stream' && (await import('mime-types')).default.extension(type);
  return extension ? `${FALLBACK_NAME}.${extension}` : FALLBACK_NAME;
}
