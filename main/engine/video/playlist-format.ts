import type { StreamFormat } from '../../../common/video.ts';

/** How many of a file's first bytes `playlistFormat` wants. */
export const PLAYLIST_HEAD_BYTES = 4096;

/** Tells a streaming playlist by its first bytes. A plain M3U list of songs is not one. */
export function playlistFormat(head: Uint8Array): StreamFormat | undefined {
  const text = new TextDecoder().decode(head.subarray(0, PLAYLIST_HEAD_BYTES)).trimStart();
  if (text.startsWith('#EXTM3U')) return /^#EXT-X-/m.test(text) ? 'hls' : undefined;
  const firstElement = /<([\w:.-]+)/.exec(text.replace(/<!--.*?-->/gs, ''))?.[1];
  return text.startsWith('<') && /^(\w+:)?MPD$/.test(firstElement ?? '') ? 'dash' : undefined;
}
