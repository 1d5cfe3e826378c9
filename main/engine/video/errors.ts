import { SluiceError } from '../../../common/errors.ts';
import { byteSize, count, type Message, msg } from '../../../common/message.ts';
import { RetryableError } from '../../net/retry/retryable-error.ts';
import { MAX_LINK_BYTES, MAX_SEGMENTS } from './limits.ts';

const MOST_NAMED_GAPS = 5;

/** Playing time that cannot be had, in seconds. */
export interface Gap {
  start: number;
  end: number;
}

export const drmError = (): SluiceError =>
  new SluiceError('drm', msg`This video is protected by DRM, which Sluice does not circumvent.`);

export const badPlaylist = (reason: Message): SluiceError =>
  new SluiceError('bad-reply', msg`The playlist cannot be used. ${reason}`);

export const tooManySegments = (): SluiceError =>
  new SluiceError('limit-exceeded', msg`The playlist has more than the limit of ${count(MAX_SEGMENTS, 'segment')}.`);

export const linksTooLong = (): SluiceError =>
  new SluiceError(
    'limit-exceeded',
    msg`The playlist's links add up to more than the limit of ${byteSize(MAX_LINK_BYTES)}.`,
  );

export const tooLarge = (maxBytes: number): SluiceError =>
  new SluiceError('limit-exceeded', msg`A playlist or segment is larger than its limit of ${byteSize(maxBytes)}.`);

export const damagedSegment = (): RetryableError =>
  new RetryableError('page', 'bad-reply', msg`The server sent a segment that is cut short, or is not video.`);

/** As players show it: `1:02.5`, or `1:01:02.5`. */
function clockTime(seconds: number): string {
  const time = new Date(Math.round(Math.min(seconds, 86_399) * 10) * 100).toISOString().slice(11, 21);
  return time.replace(/^00:0?|^0/, '').replace(/\.0$/, '');
}

function merged(gaps: Gap[]): Gap[] {
  const result: Gap[] = [];
  for (const gap of gaps.toSorted((a, b) => a.start - b.start)) {
    const last = result.at(-1);
    if (last && gap.start <= last.end + 0.05) last.end = Math.max(last.end, gap.end);
    else result.push({ ...gap });
  }
  return result;
}

export function listGaps(gaps: Gap[]): string {
  const times = merged(gaps).map(({ start, end }) => `${clockTime(start)}–${clockTime(end)}`);
  return times.slice(0, MOST_NAMED_GAPS).join(', ') + (times.length > MOST_NAMED_GAPS ? ', …' : '');
}

export function missingTime(gaps: Gap[], cause: SluiceError | undefined): SluiceError {
  const reason = cause ?? msg`The server's segments do not cover that time.`;
  const missingSeconds = merged(gaps).reduce((sum, { start, end }) => sum + end - start, 0);
  return new SluiceError(
    'missing-segments',
    msg`The video is missing ${listGaps(gaps)}. ${reason} The rest is kept: try again, or save it with gaps (--allow-gaps).`,
    { cause, remedy: { action: 'save-with-gaps', missingSeconds } },
  );
}
