import type { DownloadView } from '../../common/downloads.ts';
import type { Client } from '../bridge/client.ts';
import { moveFocusOff } from '../state/select.ts';
import { useService } from '../state/service-store.ts';

const folderIdsOf = (downloads: DownloadView[]): Set<string> =>
  new Set(downloads.flatMap(({ id, group }) => (group ? id : [])));

/** A command for a folder reaches its files, so naming them too would count or do it twice. */
export function withoutCovered(downloads: DownloadView[]): DownloadView[] {
  const folders = folderIdsOf(downloads);
  return downloads.filter(({ groupId }) => groupId === undefined || !folders.has(groupId));
}

/** The files among these, and those of the folders among these. */
export function filesOf(downloads: DownloadView[]): DownloadView[] {
  const folders = folderIdsOf(downloads);
  const inside = [...useService.getState().rows.values()].filter(({ groupId }) => groupId && folders.has(groupId));
  return [...withoutCovered(downloads), ...inside].filter(({ group }) => !group);
}

/** Only a folder's own files go, since the folder on disk may hold the user's too. */
export async function trash(client: Client, downloads: DownloadView[]): Promise<void> {
  const ids = filesOf(downloads).map(({ id }) => id);
  const folderIds = [...folderIdsOf(downloads)];
  moveFocusOff([...ids, ...folderIds]);
  const { ok } = await client.run('trashFiles', { ids });
  if (ok && folderIds.length > 0) await client.run('remove', { ids: folderIds });
}
