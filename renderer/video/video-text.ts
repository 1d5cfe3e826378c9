import { type DownloadView, hasEnded } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import type { LanguageChoice, VideoOptions, VideoQuality } from '../../common/video.ts';
import { t } from '../language/t.ts';

const LANGUAGE_NAMES = new Intl.DisplayNames([globalThis.document?.documentElement.lang || 'en'], { type: 'language' });

/** From 0 to 1 while a video's segments are being joined, and otherwise null. */
export const joiningOf = ({ video }: DownloadView): number | null => video?.progress?.joining ?? null;

/** A live stream that has something to save, and is not yet being saved. */
export const isRecording = (download: DownloadView): boolean =>
  Boolean(download.video?.progress?.isLive) &&
  joiningOf(download) === null &&
  download.status !== 'finishing' &&
  (!hasEnded(download.status) || (download.status === 'failed' && download.received > 0));

export const qualityFrom = (value: string): VideoQuality =>
  value === 'best' || value === 'audio' ? value : Number(value);

export function qualityText(quality: VideoQuality = 'best'): string {
  if (typeof quality === 'number') return `${quality}p`;
  return quality === 'best' ? t`Best quality` : t`Audio only`;
}

/** `German` for `de`. A playlist may say anything, and what is no language tag stays as it is. */
function languageName(tag: string): string {
  try {
    return LANGUAGE_NAMES.of(tag) ?? tag;
  } catch {
    return plainText(tag);
  }
}

/** Tools name tracks `audio_1` and the like, which says less than the language does. */
export const languageText = ({ language, name }: LanguageChoice): string =>
  language && (!name || /^(audio|stream|track)?[\W_\d]*$/i.test(name)) ? languageName(language) : plainText(name ?? '');

export const optionsText = ({ quality, audioLanguage }: VideoOptions): string =>
  [qualityText(quality), ...(audioLanguage ? [languageName(audioLanguage)] : [])].join(', ');
