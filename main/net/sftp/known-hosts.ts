import { createHash, createHmac, randomBytes } from 'node:crypto';
import { appendFile, mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { socketHost } from '../connect.ts';

const SYSTEM_FILE = '/etc/ssh/ssh_known_hosts';
const HASHED = '|1|';
export const SSH_PORT = 22;

/** One line of a known_hosts file. The format is described in sshd(8). */
export interface KnownHost {
  marker: string | undefined;
  patterns: string;
  key: Buffer;
  file: string;
  line: number;
}

export type KeyVerdict = { is: 'trusted' | 'unknown' } | { is: 'changed' | 'revoked'; entry: KnownHost };

/** A key in SSH's wire format begins with the name of its type. */
export function keyTypeOf(key: Buffer): string {
  const name = key.length > 4 ? key.toString('latin1', 4, 4 + key.readUInt32BE(0)) : '';
  return /^[\w@.-]{1,64}$/.test(name) ? name : '';
}

export const fingerprintOf = (key: Buffer): string =>
  `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;

export const bareHost = (url: URL): string => socketHost(url).toLowerCase();

/** `example.com`, or `[example.com]:2222` for another port than the usual one. */
export const knownHostName = (url: URL): string =>
  url.port === '' || Number(url.port) === SSH_PORT ? bareHost(url) : `[${bareHost(url)}]:${url.port}`;

const hashName = (name: string, salt: Buffer): string => createHmac('sha1', salt).update(name).digest('base64');

function matchesWildcards(pattern: string, name: string): boolean {
  const escaped = pattern.replace(/[.+^${}()|[\]\\]/g, '\\$&');
  return new RegExp(`^${escaped.replace(/\?/g, '.').replace(/\*+/g, '.*')}$`, 'i').test(name);
}

function matches({ patterns }: KnownHost, name: string): boolean {
  if (patterns.startsWith(HASHED)) {
    const [salt = '', hash] = patterns.slice(HASHED.length).split('|');
    return hashName(name, Buffer.from(salt, 'base64')) === hash;
  }
  const matching = patterns.split(',').filter((pattern) => matchesWildcards(pattern.replace(/^!/, ''), name));
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

function parseKnownHosts(text: string, file: string): KnownHost[] {
  return text.split('\n').flatMap((line, index) => {
    const words = line.trim().split(/\s+/);
    const marker = words[0]?.startsWith('@') ? words.shift() : undefined;
    const [patterns = '', type, encoded = ''] = words;
    const key = Buffer.from(encoded, 'base64');
    return patterns.startsWith('#') || keyTypeOf(key) !== type ? [] : { marker, patterns, key, file, line: index + 1 };
  });
}

async function textOf(file: string): Promise<string> {
  try {
    return await readFile(file, 'utf8');
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return '';
    // Going on without it would make a changed key look merely unknown.
    throw new SluiceError('certificate', msg`${file} cannot be read (${code}), so no host key can be checked.`, {
      cause,
    });
  }
}

export async function readKnownHosts(folder: string): Promise<KnownHost[]> {
  const files = [join(folder, 'known_hosts'), join(folder, 'known_hosts2'), SYSTEM_FILE];
  return (await Promise.all(files.map(async (file) => parseKnownHosts(await textOf(file), file)))).flat();
}

/** The keys on record for a server. Like ssh, it falls back on the entries that name no port. */
export function keysFor(entries: KnownHost[], url: URL): KnownHost[] {
  const named = (name: string): KnownHost[] => entries.filter((entry) => !entry.marker && matches(entry, name));
  const exact = named(knownHostName(url));
  return exact.length > 0 ? exact : named(bareHost(url));
}

export function judgeKey(entries: KnownHost[], url: URL, key: Buffer): KeyVerdict {
  const revoked = entries.find((entry) => entry.marker === '@revoked' && entry.key.equals(key));
  if (revoked) return { is: 'revoked', entry: revoked };
  const known = keysFor(entries, url);
  if (known.some((entry) => entry.key.equals(key))) return { is: 'trusted' };
  // Another port may well be another server. A key of another type is a change, or an impostor would just pick one.
  const own = known.filter((entry) => matches(entry, knownHostName(url)));
  const entry = own.find((other) => keyTypeOf(other.key) === keyTypeOf(key)) ?? own[0];
  return entry ? { is: 'changed', entry } : { is: 'unknown' };
}

/** Adds a line as ssh would, with the name hashed if the file's other names are. */
export async function addKnownHost(folder: string, url: URL, key: Buffer): Promise<void> {
  // A comma or a wildcard would vouch for other hosts too.
  if (!/^[\w.:-]+$/.test(bareHost(url))) throw new SluiceError('invalid-input', msg`That is not a host name.`);
  const file = join(folder, 'known_hosts');
  const text = await textOf(file);
  const salt = randomBytes(20);
  const name = knownHostName(url);
  const pattern = text.includes(HASHED) ? `${HASHED}${salt.toString('base64')}|${hashName(name, salt)}` : name;
  const lineBreak = text === '' || text.endsWith('\n') ? '' : '\n';
  try {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await appendFile(file, `${lineBreak}${pattern} ${keyTypeOf(key)} ${key.toString('base64')}\n`, { mode: 0o600 });
  } catch (cause) {
    throw new SluiceError('not-writable', msg`The key could not be added to ${file}.`, { cause });
  }
}
