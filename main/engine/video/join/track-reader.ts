import { readSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { CustomSource, type EncodedPacket, type Input } from 'mediabunny';
import { SluiceError } from '../../../../common/errors.ts';
import { MiB } from '../../../../common/limits.ts';
import { msg } from '../../../../common/message.ts';
import type { Gap } from '../errors.ts';
import { PIECE_BYTES } from '../limits.ts';
import type { TrackKind } from '../playlists/choose.ts';
import { refuseDrm } from '../segment-check.ts';
import { gapBetween, lengthOf, SMALL_GAP_SECONDS, shortfall } from './continuity.ts';
import { demux, inputOf, type PacketRun, runOf, streamsOf } from './demux.ts';
import type { JoinSegment, SegmentSupply } from './protocol.ts';

const REFETCHES = 2;
const LONGEST_LEFTOVER_SECONDS = 0.25;
/** How much of a single file is read at a time. */
const BATCH_SECONDS = 2;

export interface Batch {
  runs: PacketRun[];
  timeline: number;
  /** Its timestamps do not continue those before it. */
  startsAfresh: boolean;
}

interface Loaded {
  index: number;
  segment: JoinSegment;
  /** Empty if it is missing or unreadable. */
  runs: PacketRun[];
  refetches: number;
}

/** Reads one track from the store, in order. A segment is passed on only once the next has shown it to be whole. */
export class TrackReader {
  readonly gaps: Gap[] = [];
  readonly #store: number;
  readonly #supply: SegmentSupply;
  readonly #track: number;
  readonly #kind: TrackKind;
  #first: { timeline: number; input: Input } | undefined;
  #expected: number | undefined;

  constructor(store: number, supply: SegmentSupply, track: number, kind: TrackKind) {
    this.#store = store;
    this.#supply = supply;
    this.#track = track;
    this.#kind = kind;
  }

  async *batches(): AsyncGenerator<Batch, void> {
    let previous: Loaded | undefined;
    let isBroken = false;
    /** Each stream's latest run, which is older than `previous` if that lacks the stream. */
    const latest = new Map<string, PacketRun>();
    let gapsBeforePrevious = 0;
    for (let current = await this.#load(0); current; ) {
      const { segment, index } = current;
      if (segment.fileSize) {
        yield* this.#file(index, segment, segment.fileSize);
        current = await this.#load(index + Math.ceil(segment.fileSize / PIECE_BYTES));
        continue;
      }
      const next = await this.#load(index + 1);
      const gapsBefore = this.gaps.length;
      await this.#verify(current, next);
      isBroken ||= segment.followsBreak;
      if (current.runs.length > 0) {
        const { timeline } = segment;
        const startsAfresh =
          isBroken || previous?.segment.timeline !== timeline || gapBetween(previous.runs, current.runs) < 0;
        if (startsAfresh) latest.clear();
        // Comparing neighbours misses a stream that a whole segment lacks, and what a second fetch has changed.
        const hole = current.runs[0]?.isUntimed ? 0 : gapBetween([...latest.values()], current.runs);
        if (hole > SMALL_GAP_SECONDS && gapsBefore === gapsBeforePrevious)
          this.gaps.push({ start: Math.max(0, segment.start - hole), end: segment.start });
        for (const run of current.runs) latest.set(run.encoding.type, run);
        yield { runs: current.runs, timeline, startsAfresh };
        [previous, isBroken, gapsBeforePrevious] = [current, false, gapsBefore];
      }
      current = next;
    }
  }

  async #verify(current: Loaded, next: Loaded | undefined): Promise<void> {
    const { start, seconds, timeline, isOptional } = current.segment;
    const end = start + seconds;
    const neighbour =
      next?.runs.length && next.segment.timeline === timeline && !next.segment.followsBreak ? next : undefined;
    for (;;) {
      if (current.runs.length === 0) return void (isOptional || this.gaps.push({ start, end }));
      if (neighbour && neighbour.runs.length < current.runs.length && neighbour.refetches === 0)
        await this.#refetch(neighbour);
      const gap =
        neighbour?.runs.length && !current.runs[0]?.isUntimed
          ? gapBetween(current.runs, neighbour.runs)
          : shortfall(current.segment, current.runs);
      if (gap === 0) return;
      const isSmall = gap > 0 && gap <= SMALL_GAP_SECONDS;
      const suspects = [current, neighbour].filter((one) => one && one.refetches < (isSmall ? 1 : REFETCHES));
      // A gap usually means that the first is cut short, and a step back in time that the second is the wrong one.
      const suspect = (gap < 0 ? suspects.at(-1) : suspects[0]) as Loaded | undefined;
      if (suspect) await this.#refetch(suspect);
      else if (isSmall) return;
      else if (gap < 0) return void this.gaps.push({ start: end, end: end + (neighbour?.segment.seconds ?? 0) });
      else if (shortfall(current.segment, current.runs) > 0)
        return void this.gaps.push({ start: Math.max(start, end - gap), end });
      else return void this.gaps.push({ start: end, end: end + gap });
    }
  }

  async #load(index: number): Promise<Loaded | undefined> {
    const segment = await this.#supply.segment(this.#track, index);
    if (!segment) return undefined;
    const loaded: Loaded = { index, segment, runs: await this.#demux(segment), refetches: 0 };
    // The next segment is placed by this one's end, so an untimed one must be whole first.
    const isBad = ({ runs }: Loaded): boolean =>
      !runs[0] || (runs[0].isUntimed === true && shortfall(segment, runs) > 0);
    while (isBad(loaded) && segment.data && !segment.fileSize && loaded.refetches < REFETCHES)
      await this.#refetch(loaded);
    // A whole segment past the stated end is not part of the video.
    if (segment.isOptional && segment.seconds === 0 && lengthOf(loaded.runs) > LONGEST_LEFTOVER_SECONDS)
      loaded.runs = [];
    this.#expected = loaded.runs[0]?.end ?? this.#expected;
    return loaded;
  }

  async #refetch(loaded: Loaded): Promise<void> {
    loaded.refetches++;
    const segment = await this.#supply.refetch(this.#track, loaded.index);
    const runs = segment ? await this.#demux(segment, loaded.runs[0]?.start) : [];
    if (runs.length > 0) loaded.runs = runs;
  }

  /** The initialization segment comes first. Undefined if the bytes on the disk have been damaged. */
  #read({ data, init }: JoinSegment): Buffer | undefined {
    if (!data) return undefined;
    const bytes = Buffer.allocUnsafeSlow((init?.length ?? 0) + data.length);
    let at = 0;
    for (const { offset, length, crc } of init ? [init, data] : [data]) {
      readSync(this.#store, bytes, at, length, offset);
      if (crc32(bytes.subarray(at, at + length)) !== crc) return undefined;
      at += length;
    }
    return bytes;
  }

  async #demux(segment: JoinSegment, expected = this.#expected): Promise<PacketRun[]> {
    const data = segment.fileSize ? undefined : this.#read(segment);
    if (!data) return [];
    const { timeline } = segment;
    const first = this.#first?.timeline === timeline ? this.#first.input : undefined;
    try {
      const { runs, input } = await demux(data, this.#kind, expected, first);
      if (!first && runs.length > 0) this.#first = { timeline, input };
      return runs;
    } catch (error) {
      if (error instanceof SluiceError) throw error;
      return [];
    }
  }

  /** A track that is one file, stored in pieces from `firstIndex` on. */
  async *#file(firstIndex: number, first: JoinSegment, size: number): AsyncGenerator<Batch, void> {
    let held: { index: number; data: Buffer } | undefined;
    const piece = async (index: number): Promise<Buffer> => {
      if (held?.index === index) return held.data;
      const segment = await this.#supply.segment(this.#track, firstIndex + index);
      const again = async (): Promise<JoinSegment | undefined> => this.#supply.refetch(this.#track, firstIndex + index);
      const data = segment?.data && (this.#read(segment) ?? this.#read((await again()) ?? segment));
      if (!data) throw new SluiceError('missing-segments', msg`A part of the video's file cannot be had.`);
      if (index === 0) refuseDrm(data.subarray(0, MiB / 16));
      held = { index, data };
      return data;
    };
    const read = async (start: number, end: number): Promise<Buffer> => {
      const parts: Buffer[] = [];
      for (let index = Math.floor(start / PIECE_BYTES); index * PIECE_BYTES < end; index++)
        parts.push((await piece(index)).subarray(Math.max(0, start - index * PIECE_BYTES), end - index * PIECE_BYTES));
      return Buffer.concat(parts);
    };

    const seconds = (first.seconds * size) / Math.min(size, PIECE_BYTES);
    let [from, reached] = [Number.POSITIVE_INFINITY, 0];
    try {
      const input = inputOf(new CustomSource({ getSize: () => size, read, prefetchProfile: 'fileSystem' }));
      const streams = await streamsOf(input, this.#kind);
      const heads = await Promise.all(streams.map(async ({ packets }) => (await packets.next()).value));
      for (let startsAfresh = true; heads.some(Boolean); startsAfresh = false) {
        const times = heads.flatMap((head) => (head ? [head.timestamp] : []));
        const until = (startsAfresh ? Math.max(...times) : Math.min(...times)) + BATCH_SECONDS;
        const runs: PacketRun[] = [];
        for (const [index, stream] of streams.entries()) {
          const packets: EncodedPacket[] = [];
          for (let head = heads[index]; head && head.timestamp < until; head = heads[index]) {
            packets.push(head);
            heads[index] = (await stream.packets.next()).value;
          }
          if (packets.length > 0) runs.push(runOf(stream.encoding, packets));
        }
        for (const { start, end } of runs) [from, reached] = [Math.min(from, start), Math.max(reached, end)];
        yield { runs, timeline: first.timeline, startsAfresh };
      }
      const stated = seconds || ((await input.getDurationFromMetadata()) ?? 0) - from;
      if (reached - from < stated - first.slack)
        this.gaps.push({ start: first.start + Math.max(0, reached - from), end: first.start + stated });
    } catch (error) {
      if (error instanceof SluiceError && error.code !== 'missing-segments') throw error;
      const start = first.start + Math.max(0, reached - from);
      this.gaps.push({ start, end: Math.max(start, first.start + seconds) });
    }
  }
}
