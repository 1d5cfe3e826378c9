import { numberedName } from '../../files/names/file-name.ts';
import { nameInUrl, usableName } from '../../files/names/name-in-url.ts';
import type { Job } from '../task.ts';
import type { Container } from './join/protocol.ts';

const VIDEO_EXTENSION = /\.(mp4|m4v|m4a|mov|webm|mkv)$/i;
const PLAYLIST_EXTENSION = /\.(m3u8?|mpd)$/i;

export const stemOf = (name: string): string => name.replace(VIDEO_EXTENSION, '');

export function containerOf(name: string): Container {
  return /\.webm$/i.test(name) ? 'webm' : /\.mkv$/i.test(name) ? 'mkv' : 'mp4';
}

/** The user's name, the page's title, or the playlist's name. */
export function videoName({ name, source }: Job, title: string | undefined): string {
  if (name && VIDEO_EXTENSION.test(name)) return numberedName(name, 0);
  const stem = name || usableName(title ?? '') || nameInUrl(new URL(source.link));
  return numberedName(`${stemOf(stem.replace(PLAYLIST_EXTENSION, '')) || 'video'}.mp4`, 0);
}

export const nameIn = (container: Container, name: string): string =>
  containerOf(name) === container ? name : `${stemOf(name)}.${container}`;
