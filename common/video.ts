/** A number is a height in pixels: the best picture that is no taller, or else the smallest. */
export type VideoQuality = 'best' | 'audio' | number;

/** What the user chose for a video. It is stored with the download's record. */
export interface VideoOptions {
  /** Left out, the best. */
  quality?: VideoQuality;
  /** A language tag such as `de`, or an audio track's name. Left out, the stream's default. */
  audioLanguage?: string;
  /** Saves the video even though parts of it cannot be had. */
  allowsGaps?: boolean;
}

export interface QualityChoice {
  height: number | null;
  width: number | null;
  /** Bits a second. */
  bitrate: number | null;
}

export interface LanguageChoice {
  language: string | null;
  name: string | null;
  isDefault: boolean;
}

/** What a stream offers. A list is empty when the playlist does not say. */
export interface StreamChoices {
  format: StreamFormat;
  isLive: boolean;
  /** Null for a live stream. */
  seconds: number | null;
  /** Best first, one for each height. */
  qualities: QualityChoice[];
  audio: LanguageChoice[];
  subtitles: LanguageChoice[];
}

export type StreamFormat = 'hls' | 'dash';

/** How far a video download has come, beyond its bytes. */
export interface VideoProgress {
  /** The size is worked out from the segments so far. */
  isSizeEstimated: boolean;
  segmentsDone: number;
  /** Null while a live stream is being recorded. */
  segments: number | null;
  /** From 0 to 1 while the segments are being joined, and null before. */
  joining: number | null;
  isLive: boolean;
  /** The playing time that is on the disk. */
  seconds: number;
}
