import type { IncomingHttpHeaders } from 'node:http';
import type { Extent } from '../transport.ts';

function contentLength(headers: IncomingHttpHeaders): number | null {
  const length = Number(headers['content-length'] ?? Number.NaN);
  return Number.isSafeInteger(length) ? length : null;
}

/** The file's size, if a 416 states it. */
export function sizeInRefusal(headers: IncomingHttpHeaders): number | null {
  const size = /^\s*bytes \*\/(\d+)\s*$/i.exec(headers['content-range'] ?? '')?.[1];
  return size === undefined ? null : Number(size);
}

/** Undefined when the headers do not prove where the bytes belong. A range with no total is taken to be of `knownSize`. */
export function extentOf(
  status: number,
  headers: IncomingHttpHeaders,
  knownSize: number | null = null,
): Extent | undefined {
  const length = contentLength(headers);
  const match = /^\s*(?:bytes[ =:]*)?(\d+)\s*-\s*(\d+)\s*\/\s*(\d+|\*)\s*$/i.exec(headers['content-range'] ?? '');
  const start = Number(match?.[1] ?? 0);
  const end = Number(match?.[2] ?? -1) + 1;
  const total = match?.[3] === '*' ? null : Number(match?.[3] ?? 0);
  // A range that reaches past the known size shows that the file has grown.
  const size = total ?? (knownSize === null ? null : Math.max(knownSize, end));
  const isSound =
    start < end && end <= (size ?? end) && Number.isSafeInteger(size ?? end) && (length ?? end - start) === end - start;

  if (status === 206) return isSound ? { start, end, size, isRange: true } : undefined;
  if (status === 416) return sizeInRefusal(headers) === 0 ? { start: 0, end: 0, size: 0, isRange: false } : undefined;
  if (status !== 200 && status !== 203) return undefined;
  // Some servers label a slice 200. It is neither trusted at its offset nor taken for the whole file.
  if (match && (total === null ? start > 0 : end - start < total && length !== total)) return undefined;
  return { start: 0, end: length ?? Number.POSITIVE_INFINITY, size: length, isRange: false };
}
