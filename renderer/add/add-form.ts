import { SluiceError } from '../../common/errors.ts';
import { MAX_CONNECTIONS, MAX_MIRRORS } from '../../common/limits.ts';
import { parseCount } from '../ui/number-text.ts';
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
};

export type AddForm = typeof EMPTY_FORM;

const given = (text: string): string | undefined => text.trim() || undefined;
const linesOf = (text: string): string[] => text.split('\n').flatMap((line) => given(line) ?? []);

function refuse(message: string): never {
  throw new SluiceError('invalid-input', message);
}

/** Errors never repeat a line, as it may be a secret. */
function headersOf(form: AddForm): AddOptions['headers'] {
  const lines = linesOf(form.headers);
  if (given(form.referrer)) lines.push(`referer:${form.referrer}`);
  if (given(form.cookies)) lines.push(`cookie:${form.cookies.replace(/^\s*cookie:/i, '')}`);
  const headers = new Map<string, string>();
  for (const [index, line] of lines.entries()) {
    const colon = line.indexOf(':');
    if (colon < 1) refuse(`Header ${index + 1} is not written 'Name: value'.`);
    const name = line.slice(0, colon).trim().toLowerCase();
    const values = [headers.get(name), line.slice(colon + 1).trim()].filter(Boolean);
    headers.set(name, values.join(name === 'cookie' ? '; ' : ', '));
  }
  return headers.size > 0 ? Object.fromEntries(headers) : undefined;
}

/** The options for so many links. Throws when a field cannot be understood. */
export function optionsOf(form: AddForm, count: number): AddOptions {
  const connections = given(form.connections) && parseCount(form.connections, MAX_CONNECTIONS);
  if (typeof connections === 'string') refuse(`Connections: ${connections}`);
  const shared = { dir: given(form.dir), name: given(form.name), headers: headersOf(form), connections };
  if (count > 1) return shared;
  const mirrors = linesOf(form.mirrors);
  if (mirrors.length > MAX_MIRRORS) refuse(`A file can have at most ${MAX_MIRRORS} mirrors.`);
  return { ...shared, checksum: given(form.checksum), mirrors };
}
