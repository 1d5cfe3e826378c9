import type { Extraction, ExtractOptions } from '../../common/archives.ts';
import type { BrowserCookie } from '../../common/contract.ts';
import {
  type ChecksumResult,
  type DownloadView,
  type LogEntry,
  type OfferKind,
  STATUSES,
  type Status,
} from '../../common/downloads.ts';
import type { Problem } from '../../common/errors.ts';
import type { RecursiveOptions } from '../../common/folders.ts';
import { type Message, messageOf } from '../../common/message.ts';
import type { VideoOptions, VideoProgress } from '../../common/video.ts';
import type { Publishing, TaskKind } from '../engine/index.ts';
import type { EntryPath } from '../providers/folder-filter.ts';
import type { RemoteFile } from '../providers/provider.ts';
import type { Sealed, Vault } from '../storage/vault.ts';
import type { Proxies } from './own-proxy.ts';

/** Everything needed to make a download's requests. */
export interface Access {
  url: string;
  mirrors?: string[];
  headers?: Record<string, string>;
  cookies?: BrowserCookie[];
  proxies?: Proxies;
}

/** What an entry keeps of a folder that was added with `recursive`. */
export interface Listed {
  /** Names the folder's journal of saved files. */
  journal: string;
  /** As in `RemoteFolder` and `RemoteFile`. */
  bounds?: string;
  version?: string;
  /** For a subfolder that could not be listed, so that the filters still apply when it is tried again. */
  path?: EntryPath;
}

/** A download as it is stored. Its progress lives in the sidecar; `received` is only for showing a stopped one. */
export interface DownloadRecord {
  id: string;
  task?: TaskKind;
  /** For a task of the kind `video`. */
  video?: VideoOptions;
  /** For showing a stopped video. */
  videoProgress?: VideoProgress;
  /** It becomes a video if its link gives a playlist. */
  detectsVideo?: boolean;
  /** If its link gives a web folder, a feed or a web page, it waits for the user to choose. */
  offersFiles?: boolean;
  /** What its link gave, while it waits. */
  offer?: OfferKind;
  /** The choice was the page itself. */
  savesPage?: boolean;
  /** The link is a page, on which yt-dlp finds the video. */
  isVideoPage?: boolean;
  /** The user has stopped this recording, which is still to be saved. */
  endsRecording?: boolean;
  /** The link and mirrors without user names and passwords. */
  url: string;
  mirrors?: string[];
  /** Present when there are credentials, headers, cookies or proxies. */
  access?: Sealed<Access>;
  /** The page that offered the link, where a new one can be had. Always http or https. */
  pageUrl?: string;
  /** A browser got the file from this very link, so no provider is asked about it. */
  isCaptured?: boolean;
  /** When a browser last gave it a new link to continue from. */
  continuedAt?: number;
  /** Its passwords and headers were not stored once it had completed. */
  lostSecrets?: boolean;
  dir: string;
  /** For an API client's download: the folders that were allowed, which `dir` must stay inside. */
  allowedFolders?: string[];
  /** The file is still to be put in a subfolder of `dir` by its type. */
  sortsByType?: boolean;
  /** What it is called now: a guess, the part file's name, or the finished file's. */
  name: string;
  /** The name that the user asked for. */
  chosenName?: string;
  /** Whether partial data may lie under `name`. */
  hasPart?: boolean;
  publishing?: Publishing;
  /** It has finished, and the user's program has not been started for it yet. */
  awaitsProgram?: boolean;
  /** What the link's provider said of the file. */
  remote?: RemoteFile;
  /** If the link is a folder, which of its files are wanted. */
  recursive?: RecursiveOptions;
  /** The link of the version at which a folder's listing began, such as a repository's commit. */
  pinnedLink?: string;
  /** The link is a folder. Its status is that of its listing, and its files carry its ID as `groupId`. */
  isGroup?: boolean;
  groupId?: string;
  listed?: Listed;
  /** It is to be extracted if it is an archive, whatever the setting. */
  extract?: ExtractOptions;
  extraction?: Extraction;
  checksum?: string;
  checksumResults?: ChecksumResult[];
  connections?: number;
  speedLimit?: number;
  status: Status;
  size: number | null;
  received: number;
  resumable: boolean | null;
  problem: Problem | null;
  log?: LogEntry[];
  order: number;
  addedAt: number;
  finishedAt: number | null;
}

export const accessOf = async ({ access, url, mirrors }: DownloadRecord, vault: Vault): Promise<Access> =>
  access ? vault.open(access) : { url, mirrors };

/** The scheme, host and port. Stored links are normalised, so they need no parsing. */
export const hostOf = ({ url }: DownloadRecord): string => url.split('/', 3).join('/');

const LOG_LENGTH = 20;

export function addToLog(record: DownloadRecord, note: Message): void {
  const { message: text, ...translatable } = messageOf(note);
  record.log = [...(record.log ?? []), { at: Date.now(), text, ...translatable }].slice(-LOG_LENGTH);
}

export function isRecord(value: unknown): value is DownloadRecord {
  const { id, url, dir, name, status, order } = (value ?? {}) as DownloadRecord;
  return (
    [id, url, dir, name].every((text) => typeof text === 'string') &&
    STATUSES.includes(status) &&
    Number.isFinite(order)
  );
}

export function viewOfStopped(record: DownloadRecord): DownloadView {
  const { id, url, name, dir, status, size, received, resumable, problem, order, addedAt, finishedAt } = record;
  return {
    id,
    url,
    name,
    dir,
    status,
    size,
    received,
    speed: 0,
    secondsLeft: null,
    connections: 0,
    resumable,
    problem,
    order,
    addedAt,
    finishedAt,
    ...(record.pageUrl && { pageUrl: record.pageUrl }),
    ...(record.continuedAt && { continuedAt: record.continuedAt }),
    ...(record.offer && status === 'paused' && { offer: record.offer }),
    ...(record.extraction && { extraction: { ...record.extraction } }),
    ...(record.groupId && { groupId: record.groupId }),
    ...(record.video && { video: { ...record.video, progress: record.videoProgress } }),
  };
}
