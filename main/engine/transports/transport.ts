import type { Digest } from '../../files/checksum.ts';
import type { Body } from '../../net/body.ts';
import type { Network } from '../../net/network.ts';
import type { Source } from '../../net/source.ts';

/** The bytes of the file that a reply is proven to hold. */
export interface Extent {
  start: number;
  /** Infinite when the length is unknown. */
  end: number;
  size: number | null;
  /** The server sent it as a range, and so has shown that it can resume. */
  isRange: boolean;
}

/** What a reply says about which file, in which version, it belongs to. */
export interface FileIdentity {
  /** On the wire, before any decoding. */
  size: number | null;
  etag: string | null;
  modified: number | null;
  /** Scripts often send the present time as Last-Modified, which tells nothing. */
  lastModifiedIsRequestTime: boolean;
  encoding: string;
  type: string;
  digests: Digest[];
}

export interface KnownFile {
  identity: FileIdentity;
  resumable: boolean;
}

export interface RangeRequest {
  /** Left out, the whole file is asked for in the way that every server understands. */
  start?: number;
  /** Left out or infinite, the range runs to the end of the file. */
  end?: number;
  /** Also closes the response's body. */
  signal: AbortSignal;
  /** How long to wait for an answer, and for each later byte. */
  silenceMs: number;
  /** The file that is expected, so that an error message in its place can be told from a new version. */
  known?: KnownFile;
  /** On a download's first request, which has only the name to go by. A spare is sent beside one that is slow. */
  first?: { name: string | undefined; isSpare: boolean; expectsSmall?: boolean };
}

/** Bytes of a file, and where they belong. Whether it is the right version is for the caller to judge. */
export interface CheckedResponse {
  extent: Extent;
  identity: FileIdentity;
  /** Whoever gets a response closes or finishes its body. */
  body: Body;
  /** From asking to the answer, handshakes included. */
  setupMs: number;
  /** It shares its connection with other downloads. */
  isMultiplexed?: boolean;
  /** The server says that it can resume, which it may not have shown yet. */
  offersRanges: boolean;
  /** The server stated the body's length beside its extent, so no stray bytes can have slipped in. */
  hasLength: boolean;
  /** A safe file name. */
  suggestName(): Promise<string>;
}

/** One link, over one protocol. It opens a range and nothing else: splitting, retries and versions are the engine's. */
export interface Transport {
  /** Where the bytes come from, if redirects have led away from the link. */
  readonly location?: URL;
  /** Many small ranges cost little more than a large one, so a speed limit can be kept by asking for less. */
  readonly hasCheapRanges?: boolean;
  /** Milliseconds to the server and back, if that can be measured without troubling it. */
  measureRoundTrip?(): Promise<number | undefined>;
  /** Throws a `RetryableError` if another try may help, and any other `SluiceError` if not. */
  open(request: RangeRequest): Promise<CheckedResponse>;
}

export type TransportFactory = (source: Source, network: Network, options: { name?: string }) => Transport;
