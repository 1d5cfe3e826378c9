import { writeSync } from 'node:fs';
import {
  EncodedAudioPacketSource,
  EncodedVideoPacketSource,
  MkvOutputFormat,
  Mp4OutputFormat,
  Output,
  StreamTarget,
  type StreamTargetChunk,
  WebMOutputFormat,
} from 'mediabunny';
import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import type { Encoding, PacketRun } from './demux.ts';
import { descriptionOf, parameterSets } from './parameter-sets.ts';
import type { Container, JoinOrder } from './protocol.ts';

/** The muxer would write these to MP4, but players do not read them there. */
const NOT_IN_MP4 = ['vp8', 'vorbis'];

/** One stream of the file that is being written. */
export class OutputStream {
  /** Where its last packet ends, in the file's time. */
  end = 0;
  readonly source: EncodedVideoPacketSource | EncodedAudioPacketSource;
  readonly encoding: Encoding;
  #latest = Number.NEGATIVE_INFINITY;
  #hasChanged = false;

  constructor(encoding: Encoding) {
    this.encoding = encoding;
    this.source =
      encoding.type === 'video'
        ? new EncodedVideoPacketSource(encoding.codec)
        : new EncodedAudioPacketSource(encoding.codec);
  }

  async add(run: PacketRun, offset: number): Promise<void> {
    const { source, encoding } = this;
    this.#requireCompatible(run.encoding);
    this.#hasChanged ||= !descriptionOf(run.encoding).equals(descriptionOf(encoding));
    const sets = this.#hasChanged ? parameterSets(run.encoding) : undefined;
    for (const packet of run.packets) {
      const isKey = packet.type === 'key';
      const isFirst = this.#latest === Number.NEGATIVE_INFINITY;
      // Frames before the first key frame cannot be decoded.
      if (isFirst && !isKey) continue;
      const time = packet.timestamp + run.shift + offset;
      // Neighbouring segments may overlap a little, and a file's time must not run backwards.
      const timestamp = isKey ? Math.max(time, this.#latest + 0.001) : time;
      this.#latest = Math.max(this.#latest, timestamp);
      const data = isKey && sets?.length ? Buffer.concat([sets, packet.data]) : packet.data;
      const placed = packet.clone({ timestamp, data, duration: packet.duration || run.step });
      if (source instanceof EncodedVideoPacketSource)
        await source.add(placed, isFirst ? { decoderConfig: encoding.config as VideoDecoderConfig } : undefined);
      else await source.add(placed, isFirst ? { decoderConfig: encoding.config as AudioDecoderConfig } : undefined);
    }
    this.end = Math.max(this.end, run.end + offset);
  }

  #requireCompatible(next: Encoding): void {
    const traits = (one: Encoding): string =>
      [
        one.codec,
        descriptionOf(one).length > 0,
        one.type === 'audio' && [one.config.sampleRate, one.config.numberOfChannels],
      ].join();
    if (traits(next) !== traits(this.encoding)) throw formatChanges();
  }
}

export const formatChanges = (): SluiceError =>
  new SluiceError(
    'unsupported',
    msg`The stream changes its codec or audio format midway, so it cannot become one file without re-encoding.`,
  );

/** Starts a file in the first container that holds every stream. */
export async function startOutput(
  file: number,
  streams: OutputStream[],
  order: JoinOrder,
): Promise<{ output: Output; container: Container }> {
  const formats = {
    mp4: new Mp4OutputFormat({ fastStart: order.isFragmented ? 'fragmented' : false }),
    webm: new WebMOutputFormat(),
    mkv: new MkvOutputFormat(),
  };
  const holdsAll = (name: Container): boolean =>
    streams.every(
      ({ encoding: { codec } }) =>
        formats[name].getSupportedCodecs().includes(codec) && !(name === 'mp4' && NOT_IN_MP4.includes(codec)),
    );
  const container = [order.container, 'webm' as const].find(holdsAll) ?? 'mkv';
  const writable = new WritableStream<StreamTargetChunk>({
    write({ data, position }) {
      for (let done = 0; done < data.length; ) done += writeSync(file, data, done, data.length - done, position + done);
    },
  });
  const output = new Output({ format: formats[container], target: new StreamTarget(writable) });
  for (const { source, encoding } of streams) {
    if (encoding.type === 'audio')
      output.addAudioTrack(source as EncodedAudioPacketSource, { languageCode: encoding.language });
    else
      output.addVideoTrack(
        source as EncodedVideoPacketSource,
        container === 'mp4' ? { rotation: encoding.rotation } : {},
      );
  }
  await output.start();
  return { output, container };
}
