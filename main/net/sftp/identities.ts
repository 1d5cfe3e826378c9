import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import ssh2, { type ParsedKey } from 'ssh2';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { SshFiles } from './ssh-files.ts';

const WINDOWS_AGENT = '\\\\.\\pipe\\openssh-ssh-agent';

/** The keys that a login may be tried with. */
export interface Identities {
  keys: ParsedKey[];
  /** The agent's socket. */
  agent?: string;
  /** Files that have a passphrase, and so work only through the agent. */
  locked: string[];
}

async function readKey(file: string): Promise<ParsedKey | 'locked'> {
  const text = await readFile(file).catch((cause: NodeJS.ErrnoException) => {
    throw new SluiceError('invalid-input', msg`The key file ${file} cannot be read (${cause.code}).`, { cause });
  });
  const [key] = [ssh2.utils.parseKey(text)].flat();
  if (key instanceof Error && (/passphrase/i.test(key.message) || text.includes('ENCRYPTED'))) return 'locked';
  if (key && !(key instanceof Error) && key.isPrivateKey()) return key;
  throw new SluiceError('invalid-input', msg`${file} is not a private key in OpenSSH's format.`);
}

async function usualFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names.filter((name) => /^id_/.test(name) && !name.endsWith('.pub')).map((name) => join(folder, name));
}

/**
 * The `chosen` files if there are any, and otherwise ~/.ssh/id_* and the agent. An API client gets only chosen files:
 * with the user's own keys it could read everything that the user can, on every server.
 */
export async function findIdentities(
  { folder, identities: chosen }: SshFiles,
  isForClient: boolean,
): Promise<Identities> {
  const found: Identities = { keys: [], locked: [] };
  const usesUsual = chosen.length === 0 && !isForClient;
  for (const file of usesUsual ? await usualFiles(folder) : chosen) {
    // ~/.ssh may hold keys of kinds that only ssh can use, such as those on a security token.
    const key = await (usesUsual ? readKey(file).catch(() => undefined) : readKey(file));
    if (key === 'locked') found.locked.push(file);
    else if (key) found.keys.push(key);
  }
  if (usesUsual || (found.locked.length > 0 && !isForClient))
    found.agent = process.env.SSH_AUTH_SOCK || (process.platform === 'win32' ? WINDOWS_AGENT : undefined);
  return found;
}
