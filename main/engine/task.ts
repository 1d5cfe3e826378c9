import type { ByteRange, ChecksumResult, ConnectionView } from '../../common/downloads.ts';
import type { Problem } from '../../common/errors.ts';
import type { Message } from '../../common/message.ts';
import type { VideoOptions, VideoProgress } from '../../common/video.ts';
import type { Checksum } from '../files/checksum.ts';
import type { Network } from '../net/network.ts';
import type { Source } from '../net/source.ts';
import type { Engine } from './engine.ts';
import type { Vetting } from './file/vetting.ts';
import type { ArrivedBytes, Readers } from './readers.ts';

export interface Publishing {
  name: string;
  fileId: string;
}

/** A track that another program has found on a page. */
export type ResolvedTrack = {
  /** `both` is video with its sound. */
  kind: 'video' | 'audio' | 'both' | 'subtitles';
  /** Sent to the origin of the track's link, or of its first fragment. */
  headers?: Record<string, string>;
  language?: string;
} & (
  | { file: string }
  /** An HLS or DASH playlist, in which the job's options choose. */
  | { playlist: string }
  /** In playing order. An initialization segment comes first, and has no duration. */
  | { fragments: { url: string; seconds?: number }[] }
);

export interface ResolvedVideo {
  /** Names the file, unless the job does. */
  title?: string;
  tracks: ResolvedTrack[];
}

export interface VideoJob extends VideoOptions {
  /** Left out, the job's source is a playlist. Asked at the start of each run, and again when links have expired. */
  resolve?(signal: AbortSignal): Promise<ResolvedVideo>;
  /** Saves what an earlier run recorded of a live stream, and fetches no more. */
  endsRecording?: boolean;
}

/** A file in the job's folder that may be this one, or an earlier version of it. */
export interface ExistingFile {
  name: string;
  size: number;
  /** Whether the server still has that version. Left out, checksums and dates decide. */
  isCurrent?: boolean;
  /** Set if Sluice saved it. While `fileStateOf` still gives this, a new version takes its place once verified. */
  replaceableState?: string;
}

export interface Job {
  /** Finds the partial data again in a later run. */
  key: string;
  source: Source;
  mirrors?: Source[];
  dir: string;
  /** Left out, the server's name is used. */
  name?: string;
  /** Chooses a subfolder of `dir` once the name is known. */
  subfolderFor?: (name: string) => string;
  /** Throws if the folder may not be written to. Asked before a run, a new part file and the final name. */
  checkFolder?: (dir: string) => Promise<void>;
  /** In place of the engine's, for a download that has its own proxy. */
  network?: Network;
  checksum?: Checksum;
  /** What a provider says of the file. */
  size?: number;
  modified?: number;
  /** Takes the same file, if it is already in the folder under this name or a numbered one, for the result. */
  reusesIdenticalFile?: boolean;
  /** Tries `name` again at the end. A browser holds it in the same folder until its own download is cancelled. */
  retriesName?: boolean;
  existing?: ExistingFile;
  /** What an earlier run reported through `named` and `publishing`. */
  earlier?: { name: string; publishing?: Publishing };
  /** Continues partial data under `name` that another link left, or starts over if it is another file. */
  takesOver?: boolean;
  /** It runs as one of many small files. It may share a connection, and may end with `LargerThanExpected`. */
  expectsSmall?: boolean;
  /** For a file that another program is already getting. */
  vetting?: Vetting;
  /** Those who read the file meanwhile. The bytes that they want come first. */
  readers?: Readers;
  /** For a task of the kind `video`. */
  video?: VideoJob;
}

/** Nothing has been saved, and the link has been seen to work more than once. */
export class LargerThanExpected extends Error {
  readonly size: number;

  constructor(size: number) {
    super('The file is large, and waits for its turn.');
    this.size = size;
  }
}

export interface FirstAnswer {
  size: number | null;
  isMultiplexed: boolean;
}

export interface Listener {
  /** The server has begun to send a file that has no partial data. */
  answered?(answer: FirstAnswer): void;
  /** The part file exists under this name. */
  named(name: string, dir: string): void;
  note(text: Message): void;
  /** Null when bytes flow again. */
  waiting(problem: Problem | null): void;
  /** Whether the network's work is done and only the disk's is left. */
  fetched(isFetched: boolean): void;
  /** The file is about to get its final name. Settles once a crash can no longer lose that fact. */
  publishing(publishing: Publishing): Promise<void>;
}

export interface Progress {
  size: number | null;
  received: number;
  /** Bytes that arrived in this run, for measuring speed. */
  fetched: number;
  resumable: boolean | null;
  ranges: ByteRange[];
  connections: ConnectionView[];
  checksumResults: ChecksumResult[];
  video?: VideoProgress;
}

export interface Finished {
  name: string;
  size: number;
  wasThere?: boolean;
}

export interface TaskLimits {
  /** The most connections to one host. */
  connections: number;
  /** Bytes a second; 0 is no limit. */
  speedLimit: number;
}

/** One run of one job. This is all that the queue knows of how a download is done. */
export interface Task {
  /** However it ends short of the file, the progress is saved and a later run continues from it. */
  run(signal: AbortSignal): Promise<Finished>;
  /** Undefined until it is known what is on the disk or the server. */
  progress(): Progress | undefined;
  /** Undefined while nothing can be read. */
  arrived?(): ArrivedBytes | undefined;
  /** Applies at once. */
  setLimits(limits: TaskLimits): void;
  /** Ends a live recording, so that `run` saves it. Aborting `run` only pauses it. */
  endRecording?(): void;
}

/** Where a stopped download keeps its data. */
export interface PartialData {
  dir: string;
  name: string;
  /** The job's. */
  key: string;
}

/** A kind of download: how to run one, and how to remove what a stopped one has left. */
export interface TaskType {
  create(engine: Engine, job: Job, listener: Listener): Task;
  discard(partial: PartialData): Promise<void>;
}
