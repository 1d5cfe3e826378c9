import { readFile } from 'node:fs/promises';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { Network } from '../../net/network.ts';
import { Accounts, acceptAccounts } from '../../providers/accounts/accounts.ts';
import { authorityFor } from '../../providers/registry.ts';
import { type AccountHandlers, accountHandlers } from '../../service/account-handlers.ts';
import { Profile } from '../../storage/profile.ts';
import { profileDir } from '../../storage/profile-dir.ts';
import { Vault } from '../../storage/vault.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import type { NetworkFlags } from '../get/flags.ts';
import { nodeStoreWriter } from '../node-store.ts';
import { say } from '../print.ts';
import { openInBrowser } from './open-in-browser.ts';

/** Owns the profile, but starts none of its downloads. */
async function openAccounts({ proxy, ca }: NetworkFlags): Promise<AccountHandlers> {
  const dir = profileDir();
  const network = new Network({ proxy, caFile: ca });
  const profile = await Profile.open({ dir, writeStore: nodeStoreWriter(dir), notify: ({ message }) => say(message) });
  const stored = await profile.read('accounts', acceptAccounts);
  const accounts = new Accounts({
    stored,
    vault: new Vault(),
    authority: authorityFor(network),
    save: (content) => profile.write('accounts', content),
  });
  return accountHandlers(accounts, { network, accounts: async () => accounts, googleExport: async () => 'office' });
}

export async function login(flags: NetworkFlags & { credentials?: string; browser: boolean }): Promise<void> {
  const handlers = await openAccounts(flags);
  if (flags.credentials) {
    const json = await readFile(flags.credentials, 'utf8').catch(() => {
      throw new SluiceError('invalid-input', msg`Cannot read ${flags.credentials}.`);
    });
    await handlers.setGoogleClient({ client: { json } });
  }
  const { url } = await handlers.beginSignIn({ provider: 'google' });
  say('Sign in at this address, in a browser on this computer:');
  say(url);
  if (flags.browser) openInBrowser(url);
  const { name, email } = await handlers.finishSignIn({});
  say(`Signed in as ${name}${email && ` (${email})`}.`);
}

export async function logout(address: string | undefined, flags: NetworkFlags): Promise<ExitCode> {
  const handlers = await openAccounts(flags);
  const ids = address ? [address.toLowerCase()] : (await handlers.accounts({})).accounts.map(({ id }) => id);
  if (ids.length === 0) say('No Google account is signed in.');
  let code: ExitCode = EXIT.ok;
  for (const account of ids) {
    const { isRevoked } = await handlers.signOut({ account });
    say(
      isRevoked
        ? `Signed out of ${account}.`
        : `Signed out of ${account} here, but Google could not be told. Revoke the access at https://myaccount.google.com/permissions.`,
    );
    if (!isRevoked) code = EXIT.failed;
  }
  return code;
}
