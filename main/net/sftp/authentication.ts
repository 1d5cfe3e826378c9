import type { AnyAuthMethod, KeyboardInteractiveAuthMethod } from 'ssh2';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { serverKey } from '../server-key.ts';
import type { Identities } from './identities.ts';

export interface SshLogin extends Identities {
  user: string;
  /** Empty for none. */
  password: string;
  isForClient: boolean;
}

export class LoginRefusedError extends SluiceError {
  constructor(url: URL, { password, keys, agent, locked, isForClient }: SshLogin) {
    const hasKeys = keys.length > 0 || agent !== undefined;
    let message = password
      ? msg`${url.host} refused the user name and password.`
      : hasKeys
        ? msg`${url.host} accepted none of your keys for this user.`
        : msg`${url.host} needs a password or a key.`;
    if (locked[0])
      message = msg`${message} The key ${locked[0]} has a passphrase, which Sluice does not ask for: load it with ssh-add.`;
    if (isForClient && !hasKeys)
      message = msg`${message} Downloads added through the API use only the keys given to sluice serve --identity.`;
    super('access-denied', message, { remedy: { action: 'sign-in', site: serverKey(url) } });
  }
}

/** Many servers take a password only as the answer to a prompt. It is given once, and to no other question. */
function passwordByPrompt(username: string, password: string): KeyboardInteractiveAuthMethod {
  let hasAnswered = false;
  return {
    type: 'keyboard-interactive',
    username,
    prompt(_name, _instructions, _language, prompts, finish) {
      const isForPassword = !hasAnswered && prompts.length === 1 && !prompts[0]?.echo;
      hasAnswered ||= isForPassword;
      finish(prompts.map(() => (isForPassword ? password : '')));
    },
  };
}

/**
 * Returns a function that picks the next way to log in, given the methods that the server still takes, or false when
 * none is left. Each is tried once. The password goes first, because servers hang up after a few refused keys.
 */
export function loginAttempts(login: SshLogin): (offered: string[] | null) => AnyAuthMethod | false {
  const { user: username, password, agent } = login;
  const byKey: AnyAuthMethod[] = login.keys.map((key) => ({ type: 'publickey', username, key }));
  if (agent) byKey.push({ type: 'agent', username, agent });
  let hasPassword = password !== '';
  return (offered) => {
    // Nearly every server takes keys, so the round trip that asks is spent only before a password.
    if (!offered)
      return (!hasPassword && byKey[0]?.type === 'publickey' && byKey.shift()) || { type: 'none', username };
    if (hasPassword && (offered.includes('password') || offered.includes('keyboard-interactive'))) {
      hasPassword = false;
      return offered.includes('password')
        ? { type: 'password', username, password }
        : passwordByPrompt(username, password);
    }
    return (offered.includes('publickey') && byKey.shift()) || false;
  };
}
