import type { IncomingHttpHeaders } from 'node:http';
import { extensionOf } from '../../../../common/numbered-names.ts';
import { extensionsFor, withTypeExtension } from '../../../files/names/extension.ts';
import { FALLBACK_NAME, nameInUrl, usableName } from '../../../files/names/name-in-url.ts';
import { mediaType } from '../../../net/http/media-type.ts';
import { dispositionName } from './content-disposition.ts';

/** A hash or a UUID, which is how object stores name files. */
const STORAGE_KEY = /^((md5|sha\d+)[-_])?[\da-f]{32,}$|^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

/** Where the redirects ended, unless that is only a storage key and the link's name says as much about the type. */
function urlToNameAfter(finalUrl: URL, link: URL): URL {
  const [finalName, linkName] = [nameInUrl(finalUrl), nameInUrl(link)];
  const extension = extensionOf(finalName);
  const isKey = STORAGE_KEY.test(finalName.slice(0, finalName.length - extension.length));
  return isKey && linkName !== '' && linkName.toLowerCase().endsWith(extension.toLowerCase()) ? link : finalUrl;
}

/** As in Chromium, a name in Content-Disposition is taken as it is, and one from a URL may get another extension. */
export async function chooseName(headers: IncomingHttpHeaders, finalUrl: URL, link: string): Promise<string> {
  const stated = usableName(dispositionName(headers['content-disposition']));
  if (stated) return stated;
  const type = mediaType(headers);
  const url = URL.canParse(link) ? urlToNameAfter(finalUrl, new URL(link)) : finalUrl;
  const name = nameInUrl(url);
  if (name) return withTypeExtension(name, type, url.search !== '');
  const [extension = ''] = await extensionsFor(type);
  return FALLBACK_NAME + extension;
}
