import { subtitleFormat, TS_CLOCK } from './segment-check.ts';

const TIME = /(?:(\d+):)?(\d\d):(\d\d)\.(\d{3})/g;

export interface SubtitleSegment {
  data: Buffer;
  /** Seconds from the stream's timestamps to the file's. */
  offset: number;
  /** Where its timeline begins in the file, which cues count from unless they are tied to the stream's timestamps. */
  timelineStart: number;
}

function secondsOf(time: string): number {
  return time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0);
}

function timeOf(seconds: number): string {
  const ms = Math.max(0, Math.round(seconds * 1000));
  return String(Math.floor(ms / 3_600_000)).padStart(2, '0') + new Date(ms % 3_600_000).toISOString().slice(13, 23);
}

function joinWebVtt(segments: SubtitleSegment[]): string {
  const styles = new Set<string>();
  // A cue that spans two segments is in both.
  const cues = new Set<string>();
  for (const { data, offset, timelineStart } of segments) {
    const blocks = new TextDecoder()
      .decode(data)
      .replace(/\r\n?/g, '\n')
      .split(/\n{2,}/);
    const map = /^X-TIMESTAMP-MAP=.*/m.exec(blocks[0] ?? '')?.[0];
    const ticks = Number(/MPEGTS:(\d{1,11})/.exec(map ?? '')?.[1] ?? 0);
    const local = secondsOf(/LOCAL:((\d{1,6}:){1,2}\d\d\.\d+)/.exec(map ?? '')?.[1] ?? '0');
    const shift = map ? ticks / TS_CLOCK - local + offset : timelineStart;
    for (const block of blocks.slice(1)) {
      const lines = block.trim().split('\n');
      const timing = lines.findIndex((line) => line.includes('-->'));
      if (timing < 0 && /^(STYLE|REGION)/.test(block)) styles.add(block.trim());
      if (timing < 0) continue;
      lines[timing] = (lines[timing] ?? '').slice(0, 500).replace(TIME, (time) => timeOf(secondsOf(time) + shift));
      cues.add(lines.join('\n'));
    }
  }
  return `${['WEBVTT', ...styles, ...cues].join('\n\n')}\n`;
}

/** Undefined for subtitles that cannot be joined: those inside MP4, and TTML in several segments. */
export function joinSubtitles(all: SubtitleSegment[]): { extension: string; data: string | Buffer } | undefined {
  const segments = all.filter(({ data }) => data.length > 0);
  if (segments.every(({ data }) => subtitleFormat(data) === 'vtt'))
    return { extension: 'vtt', data: joinWebVtt(segments) };
  const [only] = segments;
  const extension = only && segments.length === 1 && subtitleFormat(only.data);
  return extension ? { extension, data: only.data } : undefined;
}
