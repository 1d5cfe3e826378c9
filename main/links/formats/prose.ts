import { MAX_URL_LENGTH } from '../../../common/limits.ts';
import { checkParts } from '../lines.ts';
import { looksLikeLink } from '../url.ts';

const WORD = /[^\s<>"`“”„«»‘，。、（）「」]+/g;
const SCHEME = /https?:\/\/|(?<![a-z])[a-z]{2,12}:\/\//i;
const OPENER_OF: Record<string, string> = { ')': '(', ']': '[', '}': '{' };
const EXTENSION = /\.[a-z\d]{1,8}$/i;
/** In a query, a second link is a parameter of the first. */
const NEXT_LINK = /[,;|](?=(?:https?|ftps?|sftp):\/\/)/i;

export const endsInFileName = (url: string): boolean => /[^/]\/[^/]/.test(url) && EXTENSION.test(url);

const splitJoined = (word: string): string[] =>
  /^[^?]*\?.*[,;|](?:http|s?ftp)/i.test(word.slice(0, 2000)) && !endsInFileName(word.split(NEXT_LINK, 1)[0] ?? '')
    ? [word]
    : word.split(NEXT_LINK);

/** A link ends at a bracket that it did not open, and before the sentence's punctuation. */
function linkAtStart(text: string): string {
  const open: string[] = [];
  let end = 0;
  for (; end < text.length && end <= MAX_URL_LENGTH; end++) {
    const sign = text.charAt(end);
    if ('([{'.includes(sign)) open.push(sign);
    else if (sign in OPENER_OF && open.pop() !== OPENER_OF[sign]) break;
  }
  const whole = end;
  while (end > 0 && ".,;:!?'’*|…".includes(text.charAt(end - 1))) end--;
  return text.slice(0, end || whole);
}

function* linksInWord(word: string): Generator<string> {
  let rest = word;
  for (let match = SCHEME.exec(rest); match; match = SCHEME.exec(rest)) {
    const isLabel = rest[match.index - 1] === '[';
    const link = linkAtStart(rest.slice(match.index));
    rest = rest.slice(match.index + link.length);
    // In Markdown's [label](target), a label that spells out a link is not a second one.
    if (!(isLabel && rest.startsWith(']('))) yield link;
  }
  if (rest !== word) return;
  const target = word.includes('](') ? word.slice(word.indexOf('](') + 2) : word.replace(/^[(['*]+/, '');
  const bare = linkAtStart(target.slice(0, MAX_URL_LENGTH + 1));
  if (looksLikeLink(bare)) yield bare;
}

/** `https://example.com/My File.zip`, as an address bar shows it, rather than a link and a remark. */
function hasSpacesInPath(line: string, first: string): boolean {
  if (!/[^/]\/[^/]/.test(first) || /\.[a-z]\w{0,7}$|[.,;:!/]$|\?/i.test(first) || !/\.\w{2,5}$/.test(line))
    return false;
  const others = line.slice(first.length).trim().split(/\s+/);
  return !line.includes('\t') && !others.some((word) => word.includes('://') || word === '#' || looksLikeLink(word));
}

/** The links in one trimmed line. One that stands alone is taken whole, with any punctuation. */
export function* linksInLine(line: string): Generator<string> {
  if (looksLikeLink(line)) {
    const space = line.search(/[\s<>"“”]/);
    if (space < 0) return yield* splitJoined(line).filter(Boolean);
    if (line.length <= MAX_URL_LENGTH && hasSpacesInPath(line, line.slice(0, space))) return yield line;
  }
  let count = 0;
  for (const [word] of line.matchAll(WORD)) {
    checkParts(++count);
    if (word.includes('/') || /www\.|magnet:/i.test(word))
      for (const part of splitJoined(word)) yield* linksInWord(part);
  }
}
