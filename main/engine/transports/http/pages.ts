import { KiB } from '../../../../common/limits.ts';
import { extensionOf } from '../../../../common/numbered-names.ts';
import { nameInUrl } from '../../../files/names/name-in-url.ts';
import { isMessageType, isPageType, isText, LARGEST_NOTICE } from '../../../net/content-kind.ts';
import { mediaType } from '../../../net/http/media-type.ts';
import type { Reply } from '../../../net/http/request.ts';
import type { Source } from '../../../net/source.ts';
import type { FileIdentity } from '../transport.ts';
import { dispositionName } from './content-disposition.ts';

export const SNIFF_BYTES = 256;

/** Endings of pages and of the scripts that make them, and endings that are also domains. */
const PAGE_EXTENSION = /^(x?html?|[sm]html?|php\d?|aspx?|ashx|jspx?|cfm|cgi|pl|do|action|com|org|net|io|js|md)$/;

export const looksLikeHtml = (head: Buffer): boolean =>
  /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype\s+html|html|head|body|title|meta|script|h1)[\s>]/is.test(
    head.toString('latin1', 0, 4 * KiB),
  );

/** Whether a name is that of a web page, or of a script that makes one. */
export const namesPage = (name: string): boolean => PAGE_EXTENSION.test(extensionOf(name).slice(1).toLowerCase());

/** Whether a reply may well be a message, such as "this link has been used", and not a file. */
export const mayBeNotice = ({ type, size }: FileIdentity, head: Buffer): boolean =>
  looksLikeHtml(head) || ((size ?? 0) <= LARGEST_NOTICE && isMessageType(type));

const looksLikeText = (head: Buffer): boolean => head.length > 0 && isText(head.subarray(0, SNIFF_BYTES));

/**
 * Whether a reply of another size stands in for a file that was served before: an error or sign-in page with a good
 * status. `lostRanges` tells that a range was asked of a server that used to give them, and none came.
 */
export function replacesKnownFile(known: FileIdentity, seen: FileIdentity, head: Buffer, lostRanges: boolean): boolean {
  const isSmall = (seen.size ?? 0) <= LARGEST_NOTICE;
  if (seen.type !== known.type && (isPageType(seen.type) || (isMessageType(seen.type) && isSmall))) return true;
  if (looksLikeHtml(head) && !isMessageType(known.type)) return true;
  // A file that really shrank would still be served in ranges.
  return lostRanges && isSmall && (seen.size === 0 || (seen.size !== null && looksLikeText(head)));
}

/** Whether a page came for a name that promises something else, such as `setup.zip`. */
async function contradictsName(name: string, type: string): Promise<boolean> {
  const extension = extensionOf(name).split('.').at(-1)?.toLowerCase() ?? '';
  if (!extension || PAGE_EXTENSION.test(extension)) return false;
  const promised = (await import('mime-types')).default.lookup(extension);
  // Templates and source files may hold HTML, and are then served as text.
  if (promised) return isPageType(type) || !isMessageType(promised);
  return isPageType(type) && /^[a-z][a-z\d]*$/.test(extension);
}

const asksForPassword = (head: Buffer): boolean => /<input[^>]{0,200}type=["']?password/i.test(head.toString('latin1'));

/** Whether a first reply is a page although the link, or the name that the user chose, promises something else. */
export async function isUnexpectedPage(
  { headers, url }: Reply,
  head: Buffer,
  source: Source,
  name?: string,
): Promise<boolean> {
  if (source.isTrusted || !looksLikeHtml(head) || dispositionName(headers['content-disposition'])) return false;
  const type = mediaType(headers);
  if (name !== undefined && extensionOf(name)) return contradictsName(name, type);
  const link = new URL(source.link);
  return (url.pathname !== link.pathname && asksForPassword(head)) || contradictsName(nameInUrl(link), type);
}
