import { existsSync } from 'node:fs';
import type { Link } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { MAX_PATTERN_LENGTH, MAX_PATTERNS } from '../../../common/folders.ts';
import { parseHeaderLines } from '../../../common/headers.ts';
import { MAX_LINKS, MAX_MIRRORS } from '../../../common/limits.ts';
import { type Message, msg } from '../../../common/message.ts';
import { expandPattern } from '../../links/patterns.ts';
import type { AddRequest } from '../../queue/intake.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import { warn } from '../print.ts';
import type { GetFlags } from './flags.ts';
import { readInput } from './read-input.ts';

const MAX_WARNINGS = 10;

async function linksIn(path: string): Promise<{ links: Link[]; lost: number }> {
  const { readList } = await import('../../links/read-links.ts');
  const { links, unusable, lost, guessedLine } = await readList(await readInput(path));
  const source = path === '-' ? 'standard input' : path;
  for (const { line, reason } of unusable.slice(0, MAX_WARNINGS)) warn(`${source}, line ${line}: ${reason}`);
  if (unusable.length > MAX_WARNINGS)
    warn(`${source}: at least ${unusable.length - MAX_WARNINGS} more could not be used.`);
  if (guessedLine) {
    warn(`${source}, line ${guessedLine}: Not UTF-8, so read as Windows-1252. If letters are wrong, save it as UTF-8.`);
  }
  return { links, lost };
}

/** Turns the arguments into one request. `bestCode` is a failure if a listed link was unusable, however the others go. */
export async function requestFrom(
  urls: string[],
  flags: GetFlags,
): Promise<{ request: AddRequest; bestCode: ExitCode }> {
  let links: Link[] = [];
  for (const pattern of urls) for (const url of expandPattern(pattern, MAX_LINKS - links.length)) links.push({ url });
  let bestCode: ExitCode = EXIT.ok;
  for (const path of flags.input ?? []) {
    const list = await linksIn(path);
    links = links.concat(list.links);
    if (list.lost > 0) bestCode = EXIT.failed;
  }
  const refuse = (message: Message): never => {
    throw new SluiceError('invalid-input', message);
  };
  const list = urls.find((url) => /^[^:]+\.(txt|csv|json)$/i.test(url) && existsSync(url));
  if (list) refuse(msg`${list} is a file. To download the links in it, use --input.`);
  if (links.length === 0)
    refuse(flags.input ? msg`The input holds no links.` : msg`Give a link, or a list with --input.`);
  if (links.length > MAX_LINKS) refuse(msg`There are more than the limit of 100,000 links.`);
  if (flags.out === '-')
    refuse(msg`Sluice cannot write to standard output: it verifies a file before handing it over.`);
  if (links.length > 1 && flags.out !== undefined) refuse(msg`--out names one file, but several links were given.`);
  if ((flags.mirror?.length ?? 0) > MAX_MIRRORS) refuse(msg`A file may have at most ${MAX_MIRRORS} mirrors.`);
  const headers = parseHeaderLines([
    ...(flags.header ?? []),
    ...(flags.cookie ?? []).map((cookie) => `cookie: ${cookie}`),
    ...(flags.referrer ? [`referer: ${flags.referrer}`] : []),
    ...(flags.userAgent ? [`user-agent: ${flags.userAgent}`] : []),
  ]);
  const { quality, audioLanguage, allowGaps: allowsGaps } = flags;
  if (!flags.video && (quality || audioLanguage || allowsGaps))
    refuse(msg`--quality, --audio-language and --allow-gaps need --video.`);
  if (flags.video && flags.mirror) refuse(msg`A video cannot have mirrors.`);
  const video = flags.video ? { quality, audioLanguage, allowsGaps } : undefined;
  const { include, exclude, depth } = flags;
  if (!flags.recursive && (include || exclude || depth))
    refuse(msg`--include, --exclude and --depth need --recursive.`);
  const globs = [...(include ?? []), ...(exclude ?? [])];
  if (globs.length > MAX_PATTERNS || globs.some((glob) => glob === '' || glob.length > MAX_PATTERN_LENGTH))
    refuse(msg`Give at most ${MAX_PATTERNS} patterns, each of 1 to ${MAX_PATTERN_LENGTH} characters.`);
  if (flags.deleteArchive && !flags.extract) refuse(msg`--delete-archive needs --extract.`);
  const request = {
    extract: flags.extract ? { deletesArchive: flags.deleteArchive } : undefined,
    recursive: flags.recursive ? { include, exclude, depth } : undefined,
    video,
    links,
    dir: flags.dir,
    name: flags.out,
    checksum: flags.checksum,
    mirrors: flags.mirror,
    headers,
  };
  return { request, bestCode };
}
