import { unescapeBuffer } from '../../files/names/percent.ts';
import { hostKey } from '../host-key.ts';

export interface Login {
  user: string;
  password: string;
}

/** The one rule for where a credential may go: to its own site, and from http to https on the usual ports. */
export function mayCarryCredentials(home: URL, target: URL): boolean {
  if (hostKey(home) === hostKey(target)) return true;
  const isUpgrade = home.protocol === 'http:' && target.protocol === 'https:';
  return isUpgrade && home.hostname === target.hostname && home.port === '' && target.port === '';
}

/** Knows which login belongs to which site, for every protocol. */
export class Credentials {
  /** The login for `target`, which the download of `link` has led to. */
  async loginFor(target: URL, link: URL): Promise<Login | undefined> {
    const { username, password } = mayCarryCredentials(link, target) && !target.username ? link : target;
    if (!username && !password) return undefined;
    return { user: unescapeBuffer(username).toString(), password: unescapeBuffer(password).toString() };
  }
}
