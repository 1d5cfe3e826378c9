import type { Extraction } from './archives.ts';
import type { Problem } from './errors.ts';
import type { Message } from './message.ts';
import type { VideoOptions, VideoProgress } from './video.ts';

/**
 * `queued` has no slot yet. `waiting` holds one, but sits out an outage or a busy server.
 * `finishing` has every byte and is being verified and named.
 */
export const STATUSES = [
  'queued',
  'active',
  'waiting',
  'finishing',
  'paused',
  'completed',
  'failed',
  'cancelled',
] as const;
export type Status = (typeof STATUSES)[number];

/** For sorting, and for a folder, which takes the first that its listing or any of its files has. */
export const STATUSES_BY_URGENCY: Status[] = [
  'active',
  'finishing',
  'waiting',
  'queued',
  'paused',
  'failed',
  'cancelled',
  'completed',
];

export const isRunning = (status: Status): boolean =>
  status === 'active' || status === 'waiting' || status === 'finishing';
export const hasEnded = (status: Status): boolean =>
  status === 'completed' || status === 'failed' || status === 'cancelled';
export const canPause = (status: Status): boolean => status === 'queued' || isRunning(status);
export const canResume = (status: Status): boolean => status === 'paused';
export const canRetry = (status: Status): boolean => status === 'failed' || status === 'cancelled';
export const canCancel = (status: Status): boolean => status !== 'completed' && status !== 'cancelled';

/** A link with the options that its list gave it. */
export interface Link {
  url: string;
  name?: string;
  dir?: string;
  /** `ALGO:HEX` */
  checksum?: string;
  headers?: Record<string, string>;
  mirrors?: string[];
}

/** `reason` is the English text of the message whose key and values are beside it. */
export interface UnusableLine extends Partial<Omit<Message, 'message'>> {
  line: number;
  text: string;
  reason: string;
}

export const reasonOf = ({ reason, key, values }: UnusableLine): Message => ({ message: reason, key, values });

export const asReason = ({ message, key, values }: Message): Omit<UnusableLine, 'line' | 'text'> => ({
  reason: message,
  key,
  ...(values && { values }),
});

/** What the link reader made of a text. */
export interface LinkReading {
  links: Link[];
  unusable: UnusableLine[];
  /** The first line whose link or name rests on a guess at the code page. */
  guessedLine?: number;
}

export interface LinkPreview extends LinkReading {
  /** Positions in `links` of those that are already in the list, or came earlier in the text. */
  duplicates: number[];
}

/** An `index` is a folder that has a page of its own to save. */
export type OfferKind = 'folder' | 'index' | 'feed' | 'page';

export const offersFolder = (offer?: OfferKind): boolean => offer === 'folder' || offer === 'index';

/** One row of the list. */
export interface DownloadView {
  id: string;
  /** Without its user name and password. */
  url: string;
  /** A guess from the link until the server has answered. */
  name: string;
  dir: string;
  status: Status;
  size: number | null;
  received: number;
  /** Bytes a second. */
  speed: number;
  secondsLeft: number | null;
  connections: number;
  /** Null until the server has answered. */
  resumable: boolean | null;
  /** Why it failed, is waiting, or was paused by Sluice. */
  problem: Problem | null;
  /** Lower starts sooner. */
  order: number;
  addedAt: number;
  finishedAt: number | null;
  /** On a download from a browser: the http or https page that offered its link. */
  pageUrl?: string;
  /** When a browser last gave it a new link to continue from. */
  continuedAt?: number;
  /** On a paused download that waits for a choice among its link's files: what the link gave. */
  offer?: OfferKind;
  /** On a folder, whose figures and status sum up its files. A command for it is for them too. */
  group?: { files: number; completed: number; failed: number; isListing: boolean };
  /** On a file in a folder: the folder's ID. */
  groupId?: string;
  /** On a finished archive that is, or was to be, extracted. */
  extraction?: Extraction;
  /** On a video stream. It has no `progress` until its playlist has been read. */
  video?: VideoOptions & { progress?: VideoProgress };
}

/** Bytes from `start` up to, not including, `end`. */
export type ByteRange = readonly [start: number, end: number];

export interface ConnectionView {
  host: string;
  position: number;
  end: number;
  speed: number;
}

export interface LogEntry extends Partial<Omit<Message, 'message'>> {
  at: number;
  text: string;
}

export interface ChecksumResult {
  algorithm: string;
  expected: string;
  actual: string;
  from: 'user' | 'server';
}

/** What is too large or too fleeting to send with every row. */
export interface DownloadDetails {
  download: DownloadView;
  ranges: ByteRange[];
  connections: ConnectionView[];
  mirrors: string[];
  /** `ALGO:HEX`, as given when it was added. */
  checksum: string | null;
  checksumResults: ChecksumResult[];
  /** Bytes a second; 0 is no limit. */
  speedLimit: number;
  connectionCeiling: number | null;
  log: LogEntry[];
}

/** The whole queue in figures. Sizes cover downloads that are running or queued. */
export interface Totals {
  running: number;
  queued: number;
  paused: number;
  speed: number;
  /** Finished files that are still to be extracted or given to the user's program. Left out when there are none. */
  followUps?: number;
  /** The schedule keeps queued downloads from starting. */
  isHeld: boolean;
  /** The limit in force, which the schedule may have lowered. 0 is none. */
  speedLimit: number;
  /** 0 to 1, or null when no size is known. */
  progress: number | null;
}
