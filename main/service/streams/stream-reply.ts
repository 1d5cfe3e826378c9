import { randomUUID } from 'node:crypto';
import type { ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ByteRange } from '../../../common/downloads.ts';
import { KiB } from '../../../common/limits.ts';
import { fileHeaders } from '../../files/served-headers.ts';
import { notArrived, type StreamFile, type Streams } from './streams.ts';

const CHUNK_BYTES = 512 * KiB;
const PAUSED_POLL_MS = 250;
const NO_END = Number.MAX_SAFE_INTEGER - CHUNK_BYTES;

export interface StreamRequest {
  id: string;
  player?: string;
  method: string;
  header(name: 'range' | 'if-range'): string | null | undefined;
  /** Aborted when the client has gone. */
  signal: AbortSignal;
}

export interface StreamReply {
  status: number;
  headers: Record<string, string>;
  /** Throws if the rest cannot be had, and the connection must then be cut. */
  body?: AsyncGenerator<Uint8Array>;
}

type Asked = { start: number; end?: number } | { suffix: number };

/** Anything but one well-formed range of bytes is ignored, as HTTP allows. */
function parseRange(header: string | null | undefined): Asked | undefined {
  const [, first, last] = /^bytes=\s*(\d*)-(\d*)\s*$/i.exec(header ?? '') ?? [];
  const numberOf = (digits: string): number => Math.min(Number(digits), NO_END);
  if (!first) return last ? { suffix: numberOf(last) } : undefined;
  if (!last) return { start: numberOf(first) };
  return Number(last) < Number(first) ? undefined : { start: numberOf(first), end: numberOf(last) + 1 };
}

const rangeIn = (asked: Asked, size: number): ByteRange =>
  'suffix' in asked ? [Math.max(0, size - asked.suffix), size] : [asked.start, Math.min(asked.end ?? size, size)];

/** Answers an HTTP request for a download's bytes, whichever server it came to. */
export async function streamReply(streams: Streams, request: StreamRequest): Promise<StreamReply> {
  const { id, player, signal } = request;
  const reader = randomUUID();
  const leave = (): void => void streams.leave({ id, reader }).catch(() => {});

  async function describe(): Promise<StreamFile> {
    for (;;) {
      signal.throwIfAborted();
      const file = await streams.describe({ id, reader, player });
      if (file) return file;
    }
  }

  function read({ version }: StreamFile, offset: number, end: number): ReturnType<Streams['read']> {
    signal.throwIfAborted();
    return streams.read({ id, reader, version, offset, length: Math.min(CHUNK_BYTES, end - offset) });
  }

  /** While the size is unknown, a range can be promised only once its last byte, or the file's, has arrived. */
  async function awaitRange(file: StreamFile, asked: Asked): Promise<StreamFile> {
    const end = ('end' in asked && asked.end) || NO_END;
    for (;;) {
      const result = await read(file, end - 1, end);
      if (result === 'paused') throw notArrived();
      if (result !== 'waiting') return result === 'end' ? describe() : file;
    }
  }

  type Result = Awaited<ReturnType<Streams['read']>>;
  async function* chunks(file: StreamFile, [start, end]: ByteRange, first: Result): AsyncGenerator<Uint8Array> {
    try {
      for (let offset = start, result = first; ; result = await read(file, offset, end)) {
        if (result === 'end' && end === NO_END) return;
        if (result === 'end') throw new Error('The file is shorter than it was said to be.');
        if (result === 'paused') await sleep(PAUSED_POLL_MS, undefined, { signal });
        if (typeof result === 'string') continue;
        yield result;
        offset += result.length;
        if (offset >= end) return;
      }
    } finally {
      leave();
    }
  }

  async function answer(): Promise<StreamReply> {
    let file = await describe();
    const isCurrent = (request.header('if-range') ?? `"${file.version}"`) === `"${file.version}"`;
    let asked = isCurrent ? parseRange(request.header('range')) : undefined;
    if (asked && file.size === null) {
      const isAll = 'start' in asked && asked.start === 0 && asked.end === undefined;
      if (isAll || request.method === 'HEAD') asked = undefined;
      else file = await awaitRange(file, asked);
    }
    const { name, size, version } = file;
    const [start, end] = rangeIn(asked ?? { start: 0 }, size ?? NO_END);
    if (asked && start >= end) return { status: 416, headers: { 'content-range': `bytes */${size}` } };
    const headers = {
      ...fileHeaders(name, true),
      'cache-control': 'no-store',
      etag: `"${version}"`,
      ...(size !== null && { 'accept-ranges': 'bytes' }),
      ...(end !== NO_END && { 'content-length': String(end - start) }),
      ...(asked && { 'content-range': `bytes ${start}-${end - 1}/${size ?? '*'}` }),
    };
    const status = asked ? 206 : 200;
    if (request.method === 'HEAD' || start === end) return { status, headers };
    const first = await read(file, start, end);
    if (first === 'paused') throw notArrived();
    return { status, headers, body: chunks(file, [start, end], first) };
  }

  signal.addEventListener('abort', leave, { once: true });
  let reply: StreamReply | undefined;
  try {
    reply = await answer();
    return reply;
  } finally {
    if (!reply?.body) leave();
  }
}

/** What `streamReply` needs of a request to one of Node's servers. */
export function nodeRequest(response: ServerResponse): Omit<StreamRequest, 'id' | 'player'> {
  const { method = 'GET', headers } = response.req;
  const gone = new AbortController();
  if (response.destroyed) gone.abort();
  response.once('close', () => gone.abort());
  return { method, header: (name) => headers[name]?.toString(), signal: gone.signal };
}

/** A body that fails cuts the connection, so that the client cannot take it for whole. */
export async function sendStreamReply(response: ServerResponse, { status, headers, body }: StreamReply): Promise<void> {
  response.writeHead(status, headers);
  if (!body) return void response.end();
  response.flushHeaders();
  await pipeline(body, response).catch(() => response.destroy());
}
