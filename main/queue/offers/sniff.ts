import type { OfferKind } from '../../../common/downloads.ts';
import { isPageType } from '../../net/content-kind.ts';
import { mediaType } from '../../net/http/media-type.ts';
import type { Reply } from '../../net/http/request.ts';
import { isBucketListing, LISTING_HEAD_BYTES, looksLikeListing } from '../../providers/web-folder/sniff.ts';
import { gunzipStart, isGzipped } from '../reply-body.ts';

const FIRST_BYTES = 16;
/** Feeds come as plain text or with no real type too. */
const DATA_TYPE = /[/+](xml|json)$|^(application\/octet-stream|text\/plain|)$/;
/** What Nextcloud and ownCloud answer a browser. */
const DAV_NOTICE = /^This is the WebDAV interface/;

async function textAtStart(reply: Reply, bytes: number): Promise<string> {
  const data = (await reply.body.peek(bytes)).subarray(0, bytes);
  return (isGzipped(reply) ? gunzipStart(data) : data).toString('utf8', 0, bytes);
}

/** What a first reply has to offer, without using up its body. Undefined for a file. */
export async function offerIn(reply: Reply): Promise<OfferKind | undefined> {
  const { headers, url } = reply;
  const type = mediaType(headers);
  const isHtml = isPageType(type);
  if (/^\s*attachment/i.test(headers['content-disposition'] ?? '') || !(isHtml || DATA_TYPE.test(type)))
    return undefined;
  // Most files show at once what they are, and need not wait for more bytes.
  if (!isHtml && !isGzipped(reply) && !/^\s*([<[]|$)/.test(await textAtStart(reply, FIRST_BYTES))) return undefined;
  const head = await textAtStart(reply, LISTING_HEAD_BYTES);
  if (isBucketListing(head) || DAV_NOTICE.test(head)) return 'index';
  if (url.pathname.endsWith('/') && (looksLikeListing(head) || (isHtml && headers.dav))) return 'index';
  // A script may send any file as text/html.
  if (!/^\s*</.test(head) || head.includes('\0')) return undefined;
  const root = /<([a-z][\w:]*)/i.exec(head.replace(/<!--.*?-->/gs, ''))?.[1] ?? '';
  if (/^(rss|(\w+:)?feed|rdf:RDF)$/.test(root)) return 'feed';
  return isHtml ? 'page' : undefined;
}
