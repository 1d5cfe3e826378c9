// The part of mpd-parser that Sluice uses. The package has no types.
declare module 'mpd-parser' {
  interface Timing {
    duration?: number;
    timescale?: number;
    startNumber?: number;
    endNumber?: number | string;
    presentationTimeOffset?: number;
  }

  export interface Representation {
    attributes: {
      id?: string;
      type: 'static' | 'dynamic';
      baseUrl: string;
      mimeType?: string;
      contentType?: string;
      codecs?: string;
      lang?: string;
      label?: string;
      role?: { value?: string };
      width?: number;
      height?: number;
      bandwidth?: number;
      periodStart?: number;
      periodDuration?: number;
      sourceDuration?: number;
      availabilityStartTime?: number;
      timeShiftBufferDepth?: number;
      minimumUpdatePeriod?: number;
    };
    segmentInfo: {
      template?: Timing & { media?: string };
      list?: Timing & { segmentUrls?: unknown[] };
      segmentTimeline?: { t?: number; d?: number; r?: number }[];
    };
  }

  export interface Link {
    uri: string;
    resolvedUri: string;
    byterange?: { offset: number | bigint; length: number | bigint };
  }

  export function inheritAttributes(
    mpd: unknown,
    options: { manifestUri: string; NOW: number },
  ): { representationInfo: Representation[] };

  export function toPlaylists(
    representations: Representation[],
  ): { segments?: (Link & { map?: Link; duration: number; presentationTime: number })[] }[];
}
