import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { drmError } from './errors.ts';

/** Ticks a second in a transport stream's timestamps. */
export const TS_CLOCK = 90_000;
export const TS_SYNC = 0x47;
const TS_PACKET = 188;
const ID3_HEADER = 10;
const ADTS_HEADER = 7;
const AC3_SYNC = 0x0b77;
const FIRST_BOXES = /^(ftyp|styp|sidx|moof|moov|emsg|prft|free|skip|uuid)$/;
/** Opus and PCM travel as private data, and only a descriptor in the program's table says that they are sound. */
const PRIVATE_AUDIO = ['\x05\x04Opus', '\x05\x04BSSD'];
const WEBM_STARTS = [0x1a45dfa3, 0x1f43b675];

/** Every packet is there, and so is the end of each payload that states its length. */
function isWholeTransportStream(data: Buffer): boolean {
  if (data.length % TS_PACKET !== 0) return false;
  const owed = new Map<number, number>();
  for (let at = 0; at < data.length; at += TS_PACKET) {
    const header = data.readUInt32BE(at);
    if (header >>> 24 !== TS_SYNC) return false;
    if (!(header & 0x10)) continue;
    const pid = (header >> 8) & 0x1fff;
    const payload = at + 4 + (header & 0x20 ? 1 + data.readUInt8(at + 4) : 0);
    const length = at + TS_PACKET - payload;
    if (header & 0x400000 && length >= 6 && data.readUIntBE(payload, 3) === 1) {
      const stated = data.readUInt16BE(payload + 4);
      owed.set(pid, stated === 0 ? 0 : stated + 6 - length);
    } else owed.set(pid, (owed.get(pid) ?? 0) - length);
  }
  return [...owed.values()].every((bytes) => bytes <= 0);
}

/** The kinds of stream in a transport stream, whatever their codecs. */
export function streamTypesIn(data: Buffer): Set<'video' | 'audio'> {
  const types = new Set<'video' | 'audio'>();
  for (let at = 0; at + TS_PACKET <= data.length; at += TS_PACKET) {
    const header = data.readUInt32BE(at);
    if ((header & 0x400010) !== 0x400010) continue;
    const payload = data.subarray(at + 4 + (header & 0x20 ? 1 + data.readUInt8(at + 4) : 0), at + TS_PACKET);
    if (payload.length < 4) continue;
    const streamId = payload.readUIntBE(0, 3) === 1 ? payload.readUInt8(3) : undefined;
    if (streamId === undefined) {
      if (PRIVATE_AUDIO.some((descriptor) => payload.includes(descriptor))) types.add('audio');
    } else if (streamId >> 4 === 0xe) types.add('video');
    else if (streamId >> 5 === 0b110) types.add('audio');
  }
  return types;
}

function isWholeMp4(data: Buffer, isInit: boolean): boolean {
  const types: string[] = [];
  for (let at = 0; at < data.length; ) {
    if (at + 8 > data.length) return false;
    const stated = data.readUInt32BE(at);
    const size =
      stated === 1 && at + 16 <= data.length ? Number(data.readBigUInt64BE(at + 8)) : stated || data.length - at;
    if (size < 8 || at + size > data.length) return false;
    const type = data.toString('latin1', at + 4, at + 8);
    if (type === 'moov') refuseDrm(data.subarray(at, at + size));
    types.push(type);
    at += size;
  }
  return isInit ? types.includes('moov') : types.lastIndexOf('mdat') > types.lastIndexOf('moof');
}

/** No ID3 tag or ADTS frame is cut off. MP3 is judged only by its playing time. */
function isWholePackedAudio(data: Buffer): boolean {
  let at = 0;
  while (at + ADTS_HEADER <= data.length) {
    const sync = data.readUInt16BE(at);
    if (data.toString('latin1', at, at + 3) === 'ID3')
      at += ID3_HEADER + data.subarray(at + 6, at + ID3_HEADER).reduce((size, byte) => size * 128 + byte, 0);
    else if ((sync & 0xfff6) === 0xfff0) at += Math.max(ADTS_HEADER, (data.readUIntBE(at + 3, 3) >> 5) & 0x1fff);
    else if (sync === AC3_SYNC)
      throw new SluiceError('unsupported', msg`The video's sound is packed AC-3, which Sluice cannot join.`);
    else return true;
  }
  return at === data.length;
}

/** Some playlists do not declare their DRM, but an encrypted MP4 track always names its scheme. */
export function refuseDrm(header: Buffer): void {
  if (/schm\0{4}(cenc|cens|cbc1|cbcs|piff)/.test(header.toString('latin1'))) throw drmError();
}

/** What can be told without demuxing. Whether a segment covers its time is checked when it is joined. */
export function isWholeMedia(data: Buffer, isInit: boolean): boolean {
  if (data.length < 8) return false;
  if (FIRST_BOXES.test(data.toString('latin1', 4, 8))) return isWholeMp4(data, isInit);
  if (data[0] === TS_SYNC) return isWholeTransportStream(data);
  const isPackedAudio = data.toString('latin1', 0, 3) === 'ID3' || data.readUInt16BE(0) >= 0xffe0;
  return isPackedAudio ? isWholePackedAudio(data) : WEBM_STARTS.includes(data.readUInt32BE(0));
}

export function subtitleFormat(data: Buffer): 'vtt' | 'ttml' | 'srt' | undefined {
  const head = new TextDecoder().decode(data.subarray(0, 1024)).trimStart();
  if (head.startsWith('WEBVTT')) return 'vtt';
  if (head.startsWith('<') && /<(tt:)?tt[\s>]/.test(head)) return 'ttml';
  return /^\d+\s+\d+:\d+:\d+,\d+ -->/.test(head) ? 'srt' : undefined;
}
