import { SluiceError } from '../../common/errors.ts';
import { MAX_LINKS, MAX_LIST_BYTES, MAX_URL_LENGTH } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { tooLarge, tooManyLinks } from './refusals.ts';

/** Before `=` or another such key, brackets name a query field, as in `ids[0-1]=x`. */
const RANGE = /\[(?:(\d+)-(\d+)|([a-z])-([a-z]))(?::(\d+))?\](?!(?:\[\w{0,40}\]){0,8}=)/gi;

interface Range {
  count: number;
  at(index: number): string;
}

function rangeOf([whole, from, to = '', first = '', last = '', by = '1']: RegExpExecArray): Range {
  const [start, end] = from ? [Number(from), Number(to)] : [first.charCodeAt(0), last.charCodeAt(0)];
  const step = Number(by);
  if (end < start || step < 1 || first < 'a' !== last < 'a' || !Number.isSafeInteger(start + step)) {
    throw new SluiceError(
      'invalid-input',
      msg`${whole.slice(0, 40)} is not a rising range such as [01-20]. If the brackets belong to the link, write %5B and %5D.`,
    );
  }
  return {
    count: Math.floor((end - start) / step) + 1,
    at: (index) =>
      from ? String(start + index * step).padStart(from.length, '0') : String.fromCharCode(start + index * step),
  };
}

/**
 * The links that `part[01-20].zip`, `[a-f]` or `[0-100:10]` stand for. They are counted before any is made,
 * and made one at a time, so that an unusable pattern costs no more than its first link.
 */
export function* expandPattern(text: string, room: number = MAX_LINKS): Generator<string> {
  if (!text.includes('[') || text.length > MAX_URL_LENGTH) return yield text;
  const ranges = [...text.matchAll(RANGE)].map(rangeOf);
  const total = ranges.reduce((product, { count }) => product * count, 1);
  if (total > room) throw tooManyLinks();
  if (total * text.length > MAX_LIST_BYTES) throw tooLarge();
  for (let index = 0; index < total; index++) {
    let [place, period] = [0, total];
    yield text.replace(RANGE, () => {
      const { count, at } = ranges[place++] as Range;
      period /= count;
      return at(Math.floor(index / period) % count);
    });
  }
}
