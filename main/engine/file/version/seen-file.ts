import { type Message, msg } from '../../../../common/message.ts';
import { isMessageType, isPageType, isText, LARGEST_NOTICE } from '../../../net/content-kind.ts';
import type { FileIdentity } from '../../transports/transport.ts';

/** What a browser saw of a file. Whatever it does not know is left out. */
export interface SeenFile {
  size?: number;
  /** A media type in lower case, without parameters. */
  type?: string;
  etag?: string;
  modified?: number;
}

const OTHER_FILE = msg`The link gave Sluice another file than it gave the browser. It may work only once.`;
const PAGE = msg`The link gave Sluice a web page in place of the file. It may work only once, or only in the browser.`;
const UNSURE = msg`The server says too little about the file to show that Sluice would get the same one.`;

/** Servers weaken or mark the tag of a reply that they have compressed for the browser. */
const bareTag = (etag: string): string => etag.trim().replace(/^W\/|"|-(gzip|br|zstd|df)(?="?$)/g, '');

/** Undefined unless both are known. */
const agree = <Value>(one: Value | undefined, other: Value | null | undefined): boolean | undefined =>
  one === undefined || other === undefined || other === null ? undefined : one === other;

/** Why a reply may not be the file that the browser saw, or undefined if it is. `head` is its first bytes. */
export function doubtAbout(seen: SeenFile, identity: FileIdentity, head: Buffer): Message | undefined {
  const { size, type, etag, modified, lastModifiedIsRequestTime } = identity;
  const sameType = agree(seen.type, type || undefined);
  if (isPageType(type) && !sameType) return PAGE;
  const validators = [
    agree(seen.etag && bareTag(seen.etag), etag && bareTag(etag)),
    agree(seen.modified, lastModifiedIsRequestTime ? null : modified),
  ];
  if (validators.includes(false) || (seen.size !== undefined && seen.size !== size)) return OTHER_FILE;
  if (validators.includes(true)) return undefined;
  // A browser may guess the type from the bytes, so another type counts only where little else is known.
  if (seen.size !== undefined) return sameType === false && isMessageType(type) ? OTHER_FILE : undefined;
  if (sameType === false || (seen.etag && !etag) || (seen.modified !== undefined && modified === null))
    return OTHER_FILE;
  // Nothing tells text, or a short reply, from a notice such as "this link has been used".
  const mayBeNotice = size === null ? isText(head) || isMessageType(type) : size <= LARGEST_NOTICE;
  return mayBeNotice ? UNSURE : undefined;
}
