import { mayCarryCredentials } from '../net/credentials/scope.ts';
import type { RemoteFolder } from '../providers/provider.ts';
import type { Vault } from '../storage/vault.ts';
import { storedAccess } from './intake.ts';
import type { Access, DownloadRecord } from './record.ts';

export interface FolderPlan extends RemoteFolder {
  /** What to store for an entry's link, so that it gets the folder's login and proxies. */
  accessTo(link: string): Promise<Pick<DownloadRecord, 'url' | 'access'>>;
}

export function withLoginOf(folder: URL, entry: string): string {
  const { username, password } = folder;
  const url = username || password ? new URL(entry) : undefined;
  return url && mayCarryCredentials(folder, url) ? Object.assign(url, { username, password }).href : entry;
}

export function planFolder(folder: RemoteFolder, { url, headers, cookies, proxies }: Access, vault: Vault): FolderPlan {
  const link = new URL(url);
  return {
    ...folder,
    accessTo(entry) {
      const allowed = headers && mayCarryCredentials(link, new URL(entry)) ? headers : undefined;
      return storedAccess({ url: withLoginOf(link, entry), headers: allowed, cookies, proxies }, vault);
    },
  };
}
