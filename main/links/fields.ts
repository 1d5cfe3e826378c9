import type { Entry } from './collector.ts';

export type Field = 'url' | 'name' | 'dir' | 'checksum' | 'mirror' | 'header' | 'referer' | 'cookie' | 'user-agent';

const LABELS: [Field, RegExp][] = [
  ['url', /^(?:browser)?(?:download|file|source|direct)?(?:url|uri|link|href)s?$|^address$/],
  ['name', /^(?:(?:file)?name|file|out|output|saveas)$/],
  ['dir', /^(?:dir|directory|folder|subfolder)$/],
  ['checksum', /^(?:checksum|hash|digest|(?:sha(?:1|256|512)|md5)(?:sum|hash|checksum)?)$/],
  ['mirror', /^mirrors?(?:url)?\d?$/],
  ['header', /^headers?$/],
  ['referer', /^referr?er$/],
  ['cookie', /^cookies?$/],
  ['user-agent', /^useragent$/],
];

/** What a column heading, a JSON key or an aria2 option means, however it is cased and spaced. */
export function fieldNamed(label: string): Field | undefined {
  if (label.length > 40) return undefined;
  const plain = label.toLowerCase().replace(/[^a-z\d]/g, '');
  return LABELS.find(([, pattern]) => pattern.test(plain))?.[0];
}

export function addTo(entry: Entry, list: 'checksums' | 'mirrors' | 'headers', value: string): void {
  entry[list] ??= [];
  entry[list].push(value);
}

export function setField(entry: Entry, field: Field | undefined, text: string): void {
  const value = text.trim();
  if (!field || !value) return;
  if (field === 'url' && entry.url) addTo(entry, 'mirrors', value);
  else if (field === 'url' || field === 'name' || field === 'dir') entry[field] = value;
  else if (field === 'checksum' || field === 'mirror' || field === 'header') addTo(entry, `${field}s`, value);
  else addTo(entry, 'headers', `${field}: ${value}`);
}

/** HTTP basic authentication, from `user:password`. */
export const loginHeader = (login: string): string =>
  `authorization: Basic ${Buffer.from(login.includes(':') ? login : `${login}:`).toString('base64')}`;
