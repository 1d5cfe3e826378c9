import { readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';

export interface NetrcEntry {
  /** Missing in the `default` entry. */
  machine?: string;
  login?: string;
  password?: string;
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

/** Values may be quoted, as curl allows. A `#` begins a comment only where a keyword is due. */
export function parseNetrc(text: string): NetrcEntry[] {
  const entries: NetrcEntry[] = [];
  const token = /"((?:[^"\\\n]|\\.)*)"|\S+/g;
  const next = (): string | undefined => {
    const found = token.exec(text);
    // A failed search would start again from the top.
    if (!found) token.lastIndex = text.length;
    return found?.[1]?.replace(/\\(.)/g, (_, letter) => ESCAPES[letter] ?? letter) ?? found?.[0];
  };
  const skipPast = (end: RegExp): void => {
    end.lastIndex = token.lastIndex;
    token.lastIndex = end.test(text) ? end.lastIndex : text.length;
  };
  for (let word = next(); word !== undefined; word = next()) {
    const keyword = word.toLowerCase();
    if (keyword.startsWith('#')) skipPast(/\n/g);
    else if (keyword === 'macdef') skipPast(/\n[ \t\r]*\n/g);
    else if (keyword === 'machine') entries.push({ machine: next()?.toLowerCase() ?? '' });
    else if (keyword === 'default') entries.push({});
    else if (keyword === 'account') next();
    else if (keyword === 'login' || keyword === 'password') Object.assign(entries.at(-1) ?? {}, { [keyword]: next() });
  }
  return entries;
}

/** The file is read each time, so that a correction applies to the next try. */
async function readNetrc(): Promise<string> {
  for (const name of process.platform === 'win32' ? ['.netrc', '_netrc'] : ['.netrc']) {
    const text = await readFile(join(homedir(), name), 'utf8').catch(() => undefined);
    if (text !== undefined) return text;
  }
  return '';
}

export async function netrcLogin(
  hostname: string,
  user: string | undefined,
  usesDefault: boolean,
): Promise<{ user: string; password: string } | undefined> {
  const host = hostname.toLowerCase().replace(/^\[|\]$/g, '');
  const entries = parseNetrc(await readNetrc()).filter(
    ({ login, password }) => (login || password) && (!user || !login || login === user),
  );
  const entry =
    entries.find(({ machine }) => machine === host) ??
    entries.find(({ machine }) => usesDefault && machine === undefined);
  return entry && { user: user ?? entry.login ?? '', password: entry.password ?? '' };
}
