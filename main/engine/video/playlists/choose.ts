import { distinct } from '../../../../common/distinct.ts';
import { SluiceError } from '../../../../common/errors.ts';
import { plainText } from '../../../../common/format.ts';
import { msg } from '../../../../common/message.ts';
import type { LanguageChoice, StreamChoices, VideoOptions } from '../../../../common/video.ts';
import { badPlaylist } from '../errors.ts';
import { MAX_SUBTITLE_TRACKS } from '../limits.ts';
import type { AvailableTracks, Rendition, Variant } from './playlist.ts';

/** What is taken from a track's segments. */
export type TrackKind = 'video' | 'audio' | 'both' | 'subtitles';

export interface Choice<Ref> {
  ref: Ref;
  kind: TrackKind;
  /** Tells it from the stream's other tracks of its kind. For subtitles, the language. */
  label: string;
}

const bestFirst = <Ref>(variants: Variant<Ref>[]): Variant<Ref>[] =>
  variants.toSorted((a, b) => (b.height ?? 0) - (a.height ?? 0) || (b.bitrate ?? 0) - (a.bitrate ?? 0));

const labelOf = ({ language, name }: LanguageChoice): string => language ?? name ?? '';

function chooseVariant<Ref>(
  { variants }: AvailableTracks<Ref>,
  quality: VideoOptions['quality'],
): Variant<Ref> | undefined {
  const pictures = bestFirst(variants.filter(({ isAudioOnly }) => !isAudioOnly));
  const [sound] = bestFirst(variants.filter(({ isAudioOnly }) => isAudioOnly));
  if (quality === 'audio') return sound ?? pictures[0];
  if (typeof quality !== 'number') return pictures[0] ?? sound;
  const sized = pictures.filter(({ height }) => height !== null);
  const tallest = Math.max(quality, sized.at(-1)?.height ?? 0);
  return sized.find(({ height }) => (height ?? 0) <= tallest) ?? pictures[0] ?? sound;
}

/** `de`, `deu` and `de-AT` are all German. */
function baseLanguage(tag: string): string {
  try {
    return new Intl.Locale(tag).language;
  } catch {
    return tag.toLowerCase();
  }
}

function chooseAudio<Ref>(offered: Rendition<Ref>[], wanted: string | undefined): Rendition<Ref> | undefined {
  let fitting = offered;
  if (wanted && offered.length > 0) {
    fitting = offered.filter(({ language, name }) =>
      [language, name].some((one) => one?.toLowerCase() === wanted.toLowerCase()),
    );
    if (fitting.length === 0)
      fitting = offered.filter(({ language }) => language && baseLanguage(language) === baseLanguage(wanted));
    if (fitting.length === 0) {
      const known = plainText(distinct(offered, labelOf).map(labelOf).join(', ')).slice(0, 200) || '?';
      throw new SluiceError('invalid-input', msg`The video has no audio in "${wanted}". It has: ${known}.`);
    }
  }
  const first = fitting.find(({ isDefault }) => isDefault) ?? fitting[0];
  return fitting
    .filter((one) => one.language === first?.language && one.name === first.name && one.isDefault === first.isDefault)
    .sort((a, b) => (b.bitrate ?? 0) - (a.bitrate ?? 0))[0];
}

export function chooseTracks<Ref>(
  available: AvailableTracks<Ref>,
  { quality, audioLanguage }: VideoOptions,
): Choice<Ref>[] {
  const variant = chooseVariant(available, quality);
  const audio = chooseAudio(
    available.audio.filter(({ group }) => group === variant?.audioGroup),
    audioLanguage,
  );
  const hasPicture = quality !== 'audio' && variant?.isAudioOnly === false;
  const choices: Choice<Ref>[] = [];
  if (variant && (hasPicture || !audio?.ref)) {
    const kind = hasPicture ? (audio?.ref ? 'video' : 'both') : 'audio';
    choices.push({ ref: variant.ref, kind, label: `${variant.height} ${variant.bitrate}` });
  }
  if (audio?.ref) choices.push({ ref: audio.ref, kind: 'audio', label: labelOf(audio) });
  if (choices.length === 0) throw badPlaylist(msg`It lists no video or audio.`);
  const subtitles = available.subtitles.filter(({ group }) => quality !== 'audio' && group === variant?.subtitleGroup);
  for (const one of subtitles.slice(0, MAX_SUBTITLE_TRACKS))
    if (one.ref) choices.push({ ref: one.ref, kind: 'subtitles', label: labelOf(one) });
  return choices;
}

export function describeTracks<Ref>(
  available: AvailableTracks<Ref>,
): Pick<StreamChoices, 'qualities' | 'audio' | 'subtitles'> {
  const languages = (renditions: Rendition<Ref>[]): LanguageChoice[] =>
    distinct(renditions, ({ language, name }) => `${language} ${name}`).map(({ language, name, isDefault }) => ({
      language,
      name,
      isDefault,
    }));
  const pictures = bestFirst(available.variants.filter(({ isAudioOnly }) => !isAudioOnly));
  return {
    qualities: distinct(pictures, ({ height }) => height).map(({ height, width, bitrate }) => ({
      height,
      width,
      bitrate,
    })),
    audio: languages(available.audio),
    subtitles: languages(available.subtitles),
  };
}
