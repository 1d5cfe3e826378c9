import { join } from 'node:path';
import {
  type ByteRange,
  type DownloadDetails,
  type DownloadView,
  hasEnded,
  type Status,
} from '../../../common/downloads.ts';
import type { ErrorCode } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';

export const STATES: Record<Status, string> = {
  queued: 'waiting',
  active: 'active',
  waiting: 'active',
  finishing: 'active',
  paused: 'paused',
  completed: 'complete',
  failed: 'error',
  cancelled: 'removed',
};

/** aria2's exit codes, by which its clients choose their own wording. */
const ERROR_CODES: Partial<Record<ErrorCode, number>> = {
  'not-found': 3,
  network: 6,
  'http-error': 22,
  'bad-reply': 22,
  'bad-redirect': 23,
  'access-denied': 24,
  'server-busy': 29,
  'checksum-mismatch': 32,
};
const REMOVED = 31;
const MOST_PIECES = 4096;

export function urisOf({ url, status }: DownloadView, mirrors: string[] = []): { uri: string; status: string }[] {
  return [url, ...mirrors].map((uri) => ({ uri, status: status === 'queued' ? 'waiting' : 'used' }));
}

export function filesOf(view: DownloadView, mirrors?: string[]): object[] {
  const { dir, name, size, received } = view;
  return [
    {
      index: '1',
      path: join(dir, name),
      length: String(size ?? 0),
      completedLength: String(received),
      selected: 'true',
      uris: urisOf(view, mirrors),
    },
  ];
}

/** One entry for each connection. Where a link redirects to is not shown, as that address may be signed. */
export function serversOf({ download, mirrors, connections }: DownloadDetails): object[] {
  const servers = connections.map(({ host, speed }) => {
    const uri = [download.url, ...mirrors].find((link) => new URL(link).host === host) ?? download.url;
    return { uri, currentUri: uri, downloadSpeed: String(Math.round(speed)) };
  });
  return [{ index: '1', servers }];
}

function bitfieldOf(size: number, pieceLength: number, ranges: ByteRange[]): string {
  const bits = Buffer.alloc(Math.ceil(size / pieceLength / 8));
  for (const [start, end] of ranges) {
    const last = end >= size ? Math.ceil(size / pieceLength) : Math.floor(end / pieceLength);
    for (let piece = Math.ceil(start / pieceLength); piece < last; piece++)
      bits[piece >> 3] = (bits[piece >> 3] ?? 0) | (0x80 >> (piece & 7));
  }
  return bits.toString('hex');
}

/** A download as aria2 describes one, with every number as a string. Without `ranges`, bytes count from the start. */
export function statusOf(
  view: DownloadView,
  keys: string[] = [],
  more: { ranges?: ByteRange[]; mirrors?: string[] } = {},
): object {
  const { status, problem, received } = view;
  const size = view.size ?? 0;
  const pieceLength = MiB * Math.max(1, Math.ceil(size / MiB / MOST_PIECES));
  const errorCode = status === 'cancelled' ? REMOVED : problem ? (ERROR_CODES[problem.code] ?? 1) : 0;
  const all = {
    gid: view.id,
    status: STATES[status],
    dir: view.dir,
    totalLength: String(size),
    completedLength: String(received),
    uploadLength: '0',
    downloadSpeed: String(view.speed),
    uploadSpeed: '0',
    connections: String(view.connections),
    pieceLength: String(pieceLength),
    numPieces: String(Math.ceil(size / pieceLength)),
    files: filesOf(view, more.mirrors),
    ...(size > 0 && { bitfield: bitfieldOf(size, pieceLength, more.ranges ?? [[0, received]]) }),
    ...(hasEnded(status) && { errorCode: String(errorCode), errorMessage: problem?.message ?? '' }),
  };
  return keys.length === 0 ? all : Object.fromEntries(Object.entries(all).filter(([key]) => keys.includes(key)));
}
