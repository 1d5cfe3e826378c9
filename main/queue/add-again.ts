import { publicLink } from '../links/url.ts';
import type { Vault } from '../storage/vault.ts';
import { type AddRequest, storedAccess } from './intake.ts';
import { type Access, accessOf, type DownloadRecord } from './record.ts';

/** The latest failed download of the same link to the same place. */
export function findFailed(records: DownloadRecord[], added: DownloadRecord): DownloadRecord | undefined {
  return records.findLast(
    ({ status, isGroup, url, dir, name, chosenName }) =>
      status === 'failed' &&
      !isGroup &&
      url === added.url &&
      dir === added.dir &&
      (added.chosenName === undefined || added.chosenName === name || added.chosenName === chosenName),
  );
}

/** Clients see links without their passwords. One that comes back unchanged gets its password again. */
export const withStoredPassword = (link: string, { url, mirrors = [] }: Access): string =>
  [url, ...mirrors].find((stored) => publicLink(stored) === link) ?? link;

/** What changes in a failed download when it is added again. What the request leaves out stays as it was. */
export async function changesForRetry(
  failed: DownloadRecord,
  added: DownloadRecord,
  request: AddRequest,
  vault: Vault,
): Promise<Partial<DownloadRecord>> {
  const [old, fresh] = await Promise.all([accessOf(failed, vault), accessOf(added, vault)]);
  const headers = { ...fresh.headers, ...old.headers, ...request.headers };
  const access: Access = {
    url: withStoredPassword(fresh.url, old),
    mirrors: fresh.mirrors?.map((mirror) => withStoredPassword(mirror, old)) ?? old.mirrors,
    headers: Object.keys(headers).length > 0 ? headers : undefined,
    cookies: fresh.cookies ?? old.cookies,
    proxies: request.proxies ? fresh.proxies : (old.proxies ?? fresh.proxies),
  };
  return {
    ...(await storedAccess(access, vault)),
    checksum: added.checksum ?? failed.checksum,
    connections: added.connections ?? failed.connections,
    speedLimit: added.speedLimit ?? failed.speedLimit,
    allowedFolders: added.allowedFolders,
  };
}
