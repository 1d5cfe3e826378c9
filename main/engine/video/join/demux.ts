import {
  ADTS,
  type AudioCodec,
  BufferSource,
  type EncodedPacket,
  EncodedPacketSink,
  Input,
  MATROSKA,
  MP3,
  MP4,
  MPEG_TS,
  QTFF,
  type Source,
  type VideoCodec,
  WEBM,
} from 'mediabunny';
import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import type { TrackKind } from '../playlists/choose.ts';
import { streamTypesIn, TS_CLOCK, TS_SYNC } from '../segment-check.ts';

/** No playlist format is among them, so a segment cannot lead to another file. */
const FORMATS = [MP4, QTFF, MPEG_TS, WEBM, MATROSKA, ADTS, MP3];
const TS_WRAP_SECONDS = 2 ** 33 / TS_CLOCK;
const TIMESTAMP_TAG = 'com.apple.streaming.transportStreamTimestamp\0';

export type Encoding =
  | { type: 'video'; codec: VideoCodec; config: VideoDecoderConfig; rotation: 0 | 90 | 180 | 270 }
  | { type: 'audio'; codec: AudioCodec; config: AudioDecoderConfig; language: string };

/** Packets of one video or audio stream, in decoding order. */
export interface PacketRun {
  encoding: Encoding;
  packets: EncodedPacket[];
  /** Seconds to add to each packet's timestamp. `start` and `end` include them. */
  shift: number;
  start: number;
  end: number;
  /** The usual time from one packet to the next. */
  step: number;
  /** How much longer the longest step is. */
  jitter: number;
  /** It has no timestamps and is put where the segment before it ended, so only its length can show a loss. */
  isUntimed?: boolean;
}

export interface Stream {
  encoding: Encoding;
  packets: AsyncGenerator<EncodedPacket, void, unknown>;
}

export const inputOf = (source: Source, initInput?: Input): Input => new Input({ formats: FORMATS, source, initInput });

const unknownCodec = (): SluiceError =>
  new SluiceError('unsupported', msg`The video uses a codec that Sluice cannot join.`);

/** `present` is what the container is known to hold. The demuxer passes over a codec in TS that it does not know. */
export async function streamsOf(
  input: Input,
  kind: TrackKind,
  present?: ReadonlySet<Encoding['type']>,
): Promise<Stream[]> {
  const streams: Stream[] = [];
  const [video] = kind === 'audio' ? [] : await input.getVideoTracks();
  const [audio] = kind === 'video' ? [] : await input.getAudioTracks();
  if (!video && kind !== 'audio' && present?.has('video')) throw unknownCodec();
  if (!audio && kind !== 'video' && present?.has('audio')) throw unknownCodec();
  if (video) {
    const [codec, config] = [await video.getCodec(), await video.getDecoderConfig()];
    if (!codec || !config) throw unknownCodec();
    const encoding = { type: 'video', codec, config, rotation: await video.getRotation() } as const;
    streams.push({ encoding, packets: new EncodedPacketSink(video).packets() });
  }
  if (audio) {
    const [codec, config] = [await audio.getCodec(), await audio.getDecoderConfig()];
    if (!codec || !config) throw unknownCodec();
    const encoding = { type: 'audio', codec, config, language: await audio.getLanguageCode() } as const;
    streams.push({ encoding, packets: new EncodedPacketSink(audio).packets() });
  }
  if (streams.length === 0 && kind === 'audio' && (await input.getVideoTracks()).length > 0)
    throw new SluiceError('unsupported', msg`The video has no audio.`);
  return streams;
}

export function runOf(encoding: Encoding, packets: EncodedPacket[]): PacketRun {
  const sorted = packets.toSorted((a, b) => a.timestamp - b.timestamp);
  const steps = sorted.slice(1).map(({ timestamp }, index) => timestamp - (sorted[index]?.timestamp ?? 0));
  steps.sort((a, b) => a - b);
  const last = sorted.at(-1);
  const step = steps[steps.length >> 1] ?? last?.duration ?? 0;
  const end = (last?.timestamp ?? 0) + (last?.duration || step);
  return {
    encoding,
    packets,
    shift: 0,
    start: sorted[0]?.timestamp ?? 0,
    end,
    step,
    jitter: (steps.at(-1) ?? step) - step,
  };
}

/** Packed audio has no timestamps of its own. An ID3 tag gives that of its first sample. */
function taggedTimestamp(data: Buffer): number | undefined {
  const at = data.subarray(0, 4096).indexOf(TIMESTAMP_TAG);
  return at < 0 ? undefined : Number(data.readBigUInt64BE(at + TIMESTAMP_TAG.length)) / TS_CLOCK;
}

export interface Demuxed {
  runs: PacketRun[];
  input: Input;
}

/**
 * `expected` is where the segment before it ended. `first` is an earlier segment, for a transport stream that
 * describes its codecs only once.
 */
export async function demux(
  data: Buffer,
  kind: TrackKind,
  expected: number | undefined,
  first?: Input,
): Promise<Demuxed> {
  const isTransportStream = data[0] === TS_SYNC;
  const input = inputOf(new BufferSource(data), isTransportStream ? first : undefined);
  const runs: PacketRun[] = [];
  for (const stream of await streamsOf(input, kind, isTransportStream ? streamTypesIn(data) : undefined)) {
    const packets: EncodedPacket[] = [];
    for await (const packet of stream.packets) packets.push(packet);
    if (packets.length > 0) runs.push(runOf(stream.encoding, packets));
  }
  const format = await input.getFormat();
  const isPacked = format === ADTS || format === MP3;
  for (const run of runs) {
    if (isPacked) {
      const tagged = taggedTimestamp(data);
      run.shift = tagged ?? expected ?? 0;
      run.isUntimed = tagged === undefined;
    }
    if (expected !== undefined && (isPacked || format === MPEG_TS))
      run.shift += Math.round((expected - run.start - run.shift) / TS_WRAP_SECONDS) * TS_WRAP_SECONDS;
    run.start += run.shift;
    run.end += run.shift;
  }
  return { runs, input };
}
