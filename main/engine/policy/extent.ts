import type { IncomingHttpHeaders } from 'node:http';

/** The bytes of the file that a reply is proven to hold. */
export interface Extent {
  start: number;
  /** Infinite when the length is unknown. */
  end: number;
  size: number | null;
  isRange: boolean;
}

function contentLength(headers: IncomingHttpHeaders): number | null {
  const length = Number(headers['content-length'] ?? Number.NaN);
  return Number.isSafeInteger(length) ? length : null;
}

/** Undefined when the headers do not prove where the bytes belong. */
export function extentOf(status: number, headers: IncomingHttpHeaders): Extent | undefined {
  const length = contentLength(headers);
  const contentRange = headers['content-range'] ?? '';
  const match = /^\s*(?:bytes[ =:]*)?(\d+)\s*-\s*(\d+)\s*\/\s*(\d+)\s*$/i.exec(contentRange);
  const [start = 0, last = -1, size = 0] = match?.slice(1).map(Number) ?? [];
  const end = last + 1;
  const isSound = start < end && end <= size && Number.isSafeInteger(size) && (length ?? end - start) === end - start;

  if (status === 206) return isSound ? { start, end, size, isRange: true } : undefined;
  if (status === 416) {
    return /^\s*bytes \*\/0\s*$/i.test(contentRange) ? { start: 0, end: 0, size: 0, isRange: false } : undefined;
  }
  if (status !== 200 && status !== 203) return undefined;
  // Some servers label a slice 200. It is neither trusted at its offset nor taken for the whole file.
  if (match && end - start < size && length !== size) return undefined;
  return { start: 0, end: length ?? Number.POSITIVE_INFINITY, size: length, isRange: false };
}
