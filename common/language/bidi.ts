import { current } from './current.ts';
import { directionOf } from './languages.ts';

const LEFT_TO_RIGHT_MARK = '\u200e';
const RIGHT_TO_LEFT_MARK = '\u200f';
const STARTS_RIGHT_TO_LEFT = /^\P{L}*[\u200f\p{Script=Arabic}\p{Script=Hebrew}]/u;

/**
 * Keeps a name, path or link in its own order inside right-to-left text. It uses marks, because `plainText` removes
 * Unicode's isolates, with which a server could disguise a name.
 */
export function isolate(text: string): string {
  if (directionOf(current.language) === 'ltr' || text === '') return text;
  const own = STARTS_RIGHT_TO_LEFT.test(text) ? '' : LEFT_TO_RIGHT_MARK;
  return RIGHT_TO_LEFT_MARK + own + text + own + RIGHT_TO_LEFT_MARK;
}
