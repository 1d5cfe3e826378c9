import { asReason, type Link, type LinkReading, reasonOf } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { parseHeaderLines } from '../../common/headers.ts';
import { MAX_LINKS, MAX_LIST_BYTES, MAX_MIRRORS } from '../../common/limits.ts';
import { count, type Message, msg } from '../../common/message.ts';
import { UNREADABLE } from './decode.ts';
import { safePlace, strongestChecksum } from './options.ts';
import { expandPattern } from './patterns.ts';
import { tooLarge, tooManyLinks } from './refusals.ts';
import { NOT_A_LINK, parseLink } from './url.ts';

export const MAX_UNUSABLE = 1000;
const MAX_HEADERS = 200;

/** What a format found for one file, not yet checked. */
export interface Entry {
  line: number;
  url: string;
  name?: string;
  dir?: string;
  checksums?: string[];
  mirrors?: string[];
  headers?: string[];
  size?: number;
  /** People type patterns; in what a program wrote, brackets are part of the link. */
  mayBePattern?: boolean;
}

export interface ListReading extends LinkReading {
  /** How many entries were clearly meant as downloads and could not be used. */
  lost: number;
  /** Bytes by link, as the list claims them. Feeds often guess, so this is only to show. */
  sizes: Map<string, number>;
}

/** Enough to recognise a line by, without what may be a password, a token or a header's value. */
function excerpt(text: string): string {
  return text
    .slice(0, 20_000)
    .replace(/^(.{0,200}?\/\/)?.*@/s, '$1')
    .slice(0, 200)
    .replace(/(\?|=|:\s|\s-+[a-z]|\b(?:password|bearer)\b).+/is, '$1…')
    .trim();
}

function optionsOf({ name, dir, checksums, mirrors, headers }: Entry): Omit<Link, 'url'> {
  if (mirrors && mirrors.length > MAX_MIRRORS) {
    throw new SluiceError('invalid-input', msg`A file may have at most ${count(MAX_MIRRORS, 'mirror')}.`);
  }
  if (headers && headers.length > MAX_HEADERS) {
    throw new SluiceError('invalid-input', msg`A file may have at most ${count(MAX_HEADERS, 'header')}.`);
  }
  return {
    ...((name || dir) && safePlace(dir, name)),
    ...(checksums && { checksum: strongestChecksum(checksums) }),
    ...(headers && { headers: parseHeaderLines(headers) }),
    ...(mirrors?.length && { mirrors: mirrors.map(parseLink) }),
  };
}

/** Passes over the torrent and rsync sources of a file that has others. */
function withUsableSources(entry: Entry): Entry {
  if (!entry.mirrors) return entry;
  const [url, ...mirrors] = [entry.url, ...entry.mirrors].filter(
    (source) => source && !/^(?:rsync|magnet|ed2k):/i.test(source),
  );
  return url ? { ...entry, url, mirrors } : entry;
}

/** Every format hands its entries here, so that one set of checks and limits holds for all. */
export class Collector {
  readonly #reading: ListReading = { links: [], unusable: [], lost: 0, sizes: new Map() };
  readonly #isGuess: boolean;
  /** While a part of the text is read, the line on which that part begins. */
  firstLine = 1;
  #skipped = 0;
  #length = 0;

  constructor(isGuess = false) {
    this.#isGuess = isGuess;
  }

  /** Links and unusable lines so far. */
  get count(): number {
    return this.#reading.links.length + this.#skipped;
  }

  add(found: Entry): void {
    const entry = withUsableSources(found);
    const { links } = this.#reading;
    try {
      this.#checkLetters(entry);
      const options = optionsOf(entry);
      const urls = entry.mayBePattern ? expandPattern(entry.url, MAX_LINKS - links.length) : [entry.url];
      for (const text of urls) {
        const url = parseLink(text.replaceAll('\u00a0', ' '));
        this.#length += url.length;
        links.push({ url, ...options });
        if (entry.size && entry.size > 1 && Number.isSafeInteger(entry.size)) this.#reading.sizes.set(url, entry.size);
      }
    } catch (error) {
      if (!(error instanceof SluiceError) || (entry.mayBePattern && error.code === 'limit-exceeded')) throw error;
      this.lose(entry.line, entry.url, error);
    }
    if (links.length > MAX_LINKS) throw tooManyLinks();
    if (this.#length > MAX_LIST_BYTES) throw tooLarge();
  }

  /** Reports a download that cannot be made. */
  lose(line: number, text: string, reason: Message): void {
    this.#reading.lost++;
    this.skip(line, text, reason);
  }

  /** Reports text that may never have been meant as a link. */
  skip(line: number, text: string, reason: Message = NOT_A_LINK): void {
    if (++this.#skipped > MAX_LINKS) {
      throw new SluiceError('limit-exceeded', msg`The list has more than the limit of 100,000 unusable lines.`);
    }
    if (this.#skipped <= MAX_UNUSABLE)
      this.#reading.unusable.push({ line: line + this.firstLine - 1, text: excerpt(text), ...asReason(reason) });
  }

  finish(): ListReading {
    const last = this.#reading.unusable.sort((a, b) => a.line - b.line).at(-1);
    const more = this.#skipped - MAX_UNUSABLE;
    if (last && more > 0) {
      const note = msg`Unusable lines that are not listed: ${count(more)}.`;
      Object.assign(last, asReason(msg`${reasonOf(last)} ${note}`));
    }
    return this.#reading;
  }

  #checkLetters({ line, url, name = '', dir = '', mirrors = [] }: Entry): void {
    const text = url + name + dir + mirrors.join('');
    if (text.includes(UNREADABLE)) {
      throw new SluiceError(
        'invalid-input',
        msg`This line has letters in an unknown code page. Save the list as UTF-8.`,
      );
    }
    if (this.#isGuess && /\P{ASCII}/u.test(text)) this.#reading.guessedLine ??= line + this.firstLine - 1;
  }
}
