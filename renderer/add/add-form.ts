import { isChecksumLink } from '../../common/checksum-link.ts';
import { SluiceError } from '../../common/errors.ts';
import { parseHeaderLines } from '../../common/headers.ts';
import { MAX_CONNECTIONS, MAX_MIRRORS } from '../../common/limits.ts';
import { count, type Message, msg } from '../../common/message.ts';
import { parseCount } from '../ui/number-text.ts';
import { qualityFrom } from '../video/video-text.ts';
import type { AddOptions } from './add-lists.ts';

export const EMPTY_FORM = {
  dir: '',
  name: '',
  checksum: '',
  connections: '',
  referrer: '',
  cookies: '',
  headers: '',
  mirrors: '',
  /** A video's quality, or empty for whatever the link turns out to be. */
  video: '',
};

export type AddForm = typeof EMPTY_FORM;

const given = (text: string): string | undefined => text.trim() || undefined;
const linesOf = (text: string): string[] => text.split('\n').flatMap((line) => given(line) ?? []);

function refuse(message: Message): never {
  throw new SluiceError('invalid-input', message);
}

function headersOf(form: AddForm): AddOptions['headers'] {
  const lines = linesOf(form.headers);
  if (given(form.referrer)) lines.push(`referer:${form.referrer}`);
  if (given(form.cookies)) lines.push(`cookie:${form.cookies.replace(/^\s*cookie:/i, '')}`);
  return lines.length > 0 ? parseHeaderLines(lines) : undefined;
}

/** The options for so many links. Throws when a field cannot be understood. */
export function optionsOf(form: AddForm, links: number): AddOptions {
  const connections = given(form.connections) ? parseCount(form.connections, MAX_CONNECTIONS) : undefined;
  if (typeof connections === 'object') refuse(msg`Connections: ${connections}`);
  const video = form.video ? { quality: qualityFrom(form.video) } : undefined;
  const shared = { dir: given(form.dir), name: given(form.name), headers: headersOf(form), connections, video };
  if (links > 1) {
    if (given(form.checksum) && !isChecksumLink(form.checksum))
      refuse(msg`A checksum belongs to one file. For several, give the link of a list such as SHA256SUMS.`);
    return { ...shared, checksum: given(form.checksum) };
  }
  const mirrors = linesOf(form.mirrors);
  if (mirrors.length > MAX_MIRRORS) refuse(msg`A file can have at most ${count(MAX_MIRRORS, 'mirror')}.`);
  return { ...shared, checksum: given(form.checksum), mirrors };
}
