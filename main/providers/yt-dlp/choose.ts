import type { LanguageChoice, StreamChoices, VideoOptions } from '../../../common/video.ts';
import type { Format, Report } from './report.ts';

const hasPicture = ({ vcodec }: Format): boolean => vcodec !== 'none';
const hasSound = ({ acodec }: Format): boolean => acodec !== 'none';
const heightOf = ({ height = 0 }: Format): number => height;

/** Those in the language, such as `de-AT` for `de`, or all if there are none. */
function inLanguage(formats: Format[], wanted = ''): Format[] {
  const tag = `${wanted.toLowerCase()}-`;
  const matching = formats.filter(({ language }) => language && `${language.toLowerCase()}-`.startsWith(tag));
  return matching.length > 0 ? matching : formats;
}

function withinHeight(pictures: Format[], most: number): Format[] {
  const heights = pictures.map(heightOf);
  const fitting = heights.filter((height) => height <= most);
  const height =
    fitting.length > 0 ? fitting.reduce((a, b) => Math.max(a, b)) : heights.reduce((a, b) => Math.min(a, b), Infinity);
  return pictures.filter((format) => heightOf(format) === height);
}

/** A picture and a sound, or one format that has all that is wanted. */
export function chooseFormats({ formats }: Report, { quality, audioLanguage }: VideoOptions): Format[] {
  const best = (some: Format[]): Format[] => inLanguage(some, audioLanguage).slice(-1);
  const sound = best(formats.filter((format) => !hasPicture(format)));
  if (quality === 'audio') return sound.length > 0 ? sound : best(formats.filter(hasSound));
  const pictures = formats.filter(hasPicture);
  const [picture] = best(typeof quality === 'number' ? withinHeight(pictures, quality) : pictures);
  if (!picture) return sound;
  const needsSound = !hasSound(picture) || (audioLanguage !== undefined && sound[0]?.language !== picture.language);
  return needsSound ? [picture, ...sound] : [picture];
}

export function choicesIn(report: Report): StreamChoices {
  const { formats, subtitles, isLive, seconds } = report;
  const usual = chooseFormats(report, {}).at(-1);
  const byHeight = new Map(formats.filter((one) => hasPicture(one) && one.height).map((one) => [one.height, one]));
  const languagesOf = (some: Format[]): LanguageChoice[] =>
    [...new Set(some.flatMap(({ language }) => language ?? []))].map((language) => ({
      language,
      name: null,
      isDefault: language === usual?.language,
    }));
  return {
    format: usual?.protocol.startsWith('m3u8') ? 'hls' : 'dash',
    isLive,
    seconds: seconds ?? null,
    qualities: [...byHeight.values()]
      .sort((a, b) => heightOf(b) - heightOf(a))
      .map(({ height = null, width = null, tbr }) => ({ height, width, bitrate: tbr ? tbr * 1000 : null })),
    audio: languagesOf(formats.filter(hasSound)),
    subtitles: languagesOf(subtitles),
  };
}
