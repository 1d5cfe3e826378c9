// What a media type and the first bytes say of a reply: is it a file, or a page or notice in its place?
import { KiB } from '../../common/limits.ts';

/** A notice, such as "this link has been used", is no larger. */
export const LARGEST_NOTICE = 64 * KiB;

export const isPageType = (type: string): boolean => type === 'text/html' || type === 'application/xhtml+xml';

/** The types that servers give their notices and errors. */
export const isMessageType = (type: string): boolean => /^text\/|[/+](json|xml)$/.test(type);

/** True of no bytes at all, too. */
export const isText = (bytes: Buffer): boolean => bytes.every((byte) => byte >= 0x20 || (byte >= 0x09 && byte <= 0x0d));
