import type { Settings } from '../../common/settings.ts';
import type { Network } from '../net/network.ts';
import { Accounts, acceptAccounts } from '../providers/accounts/accounts.ts';
import type { ProviderContext } from '../providers/provider.ts';
import { authorityFor } from '../providers/registry.ts';
import { peekStore } from '../storage/profile.ts';
import { profileDir } from '../storage/profile-dir.ts';
import { Vault } from '../storage/vault.ts';

/** The profile's accounts and export setting, read when first needed and never written, so the app may be running. */
export function storedContext(network: Network, googleExport?: Settings['googleExport']): ProviderContext {
  let accounts: Promise<Accounts> | undefined;
  let setting: Promise<Settings['googleExport']> | undefined;
  return {
    network,
    accounts() {
      accounts ??= peekStore(profileDir(), 'accounts').then(
        (content) =>
          new Accounts({
            stored: content && acceptAccounts(content),
            vault: new Vault(),
            authority: authorityFor(network),
            save: async () => {},
          }),
      );
      return accounts;
    },
    googleExport() {
      setting ??= peekStore(profileDir(), 'settings').then(
        (content) => googleExport ?? (content?.settings as Partial<Settings> | undefined)?.googleExport ?? 'office',
      );
      return setting;
    },
  };
}
