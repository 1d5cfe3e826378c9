import type { IncomingHttpHeaders } from 'node:http';
import type { Content } from './content.ts';

export interface Request {
  /** How many requests this server had before this one. */
  index: number;
  method: string;
  /** As sent, with its query. */
  path: string;
  headers: IncomingHttpHeaders;
  body?: string;
  /** `end` is exclusive, and infinite for an open range. */
  range: { start: number; end: number } | null;
  /** Replies that the server was still sending when this request came. */
  othersOpen: number;
  at: number;
  /** Filled in as the reply goes out. */
  status?: number;
  offset?: number;
  bytesSent: number;
}

/** What a server is to send. A fault is a change to the honest reply. */
export interface Reply {
  status: number;
  /** Undefined leaves a header out. Values go out as Latin-1, one byte a character. */
  headers?: Record<string, string | number | string[] | undefined>;
  body?: { content: Content; start: number; end: number };
  /** Bytes a second on this connection. */
  rate?: number;
  delayMs?: number;
  /** Waits once, after so many bytes of the body. */
  pause?: { after: number; ms: number };
  /** Ends the body by closing the connection, with neither a length nor chunks. */
  unframed?: boolean;
  /** Stops before the headers, or after so many bytes of the body. `end` finishes the message in good form. */
  stop?: { after: number | 'request'; by: 'close' | 'reset' | 'silence' | 'end' };
}

export type Responder = (request: Request) => Reply;

export interface FileOptions {
  /** Bytes a second on each connection. */
  rate?: number;
  headers?: Reply['headers'];
}

export const LAST_MODIFIED = 'Tue, 05 Mar 2024 10:20:30 GMT';

export const withHeaders = (reply: Reply, headers: Reply['headers']): Reply => ({
  ...reply,
  headers: { ...reply.headers, ...headers },
});

export function wholeReply(content: Content, { rate, headers }: FileOptions = {}): Reply {
  return {
    status: 200,
    rate,
    body: { content, start: 0, end: content.size },
    headers: {
      'content-type': 'application/octet-stream',
      'content-length': content.size,
      'accept-ranges': 'bytes',
      etag: `"${content.version}"`,
      'last-modified': LAST_MODIFIED,
      ...headers,
    },
  };
}

export function partialReply(content: Content, start: number, wantedEnd: number, options: FileOptions = {}): Reply {
  if (start >= content.size) return { status: 416, headers: { 'content-range': `bytes */${content.size}` } };
  const end = Math.min(wantedEnd, content.size);
  const headers = {
    'content-length': end - start,
    'content-range': `bytes ${start}-${end - 1}/${content.size}`,
    ...options.headers,
  };
  return { ...wholeReply(content, { ...options, headers }), status: 206, body: { content, start, end } };
}

/** An honest server of one file, at every path. */
export function serveFile(content: Content, options: FileOptions = {}): Responder {
  return ({ range, headers }) => {
    const whole = wholeReply(content, options);
    const condition = headers['if-range'];
    const matches =
      condition === undefined ||
      (!String(condition).startsWith('W/') &&
        (condition === whole.headers?.etag || condition === whole.headers?.['last-modified']));
    return range && matches ? partialReply(content, range.start, range.end, options) : whole;
  };
}

/** Chooses by path, ignoring the query. */
export const routes =
  (table: Record<string, Responder>): Responder =>
  (request) =>
    table[request.path.replace(/\?.*/, '')]?.(request) ?? { status: 404 };

export const redirect = (location: string, status = 302): Reply => ({ status, headers: { location } });
