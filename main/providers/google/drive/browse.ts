import type { DriveItem, DrivePage } from '../../../../common/accounts.ts';
import type { CommandInput } from '../../../../common/contract.ts';
import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import type { ProviderCall } from '../../provider.ts';
import { formatDriveLink, parseDriveLink } from '../links.ts';
import { apiUrl, type DriveClient } from './client.ts';
import { type DriveFile, type FilePage, linkKind, listFiles, nativeType, quoted } from './files.ts';

type Query = CommandInput<'browseDrive'>;

const PAGE_SIZE = '100';

function itemOf(file: DriveFile, account: string): DriveItem {
  const { shortcutDetails: shortcut } = file;
  const mimeType = shortcut?.targetMimeType ?? file.mimeType;
  const target = shortcut ? { id: shortcut.targetId, resourceKey: shortcut.targetResourceKey } : file;
  const kind = linkKind(mimeType);
  const isNative = nativeType(mimeType) !== undefined;
  return {
    id: file.id,
    name: file.name,
    kind: kind === 'folder' ? kind : isNative ? 'document' : 'file',
    size: isNative || file.size === undefined ? null : Number(file.size),
    modified: Date.parse(file.modifiedTime ?? '') || null,
    link: formatDriveLink({ kind, id: target.id, resourceKey: target.resourceKey, account }),
  };
}

async function sharedDrives(client: DriveClient, more: Record<string, string>, signal: AbortSignal): Promise<FilePage> {
  const url = apiUrl('drives', { ...more, fields: 'nextPageToken,drives(id,name)' });
  const { drives = [], nextPageToken } = await client.get<{ drives?: DriveFile[]; nextPageToken?: string }>(
    url,
    signal,
  );
  return {
    nextPageToken,
    files: drives.map((drive) => ({ ...drive, mimeType: 'application/vnd.google-apps.folder' })),
  };
}

function fetchPage(
  client: DriveClient,
  { place }: Query,
  pageToken: string | undefined,
  signal: AbortSignal,
): Promise<FilePage> {
  const paging = { pageSize: PAGE_SIZE, ...(pageToken && { pageToken }) };
  const sorted = { ...paging, orderBy: 'folder,name' };
  if (place === 'shared-drives') return sharedDrives(client, paging, signal);
  if (place === 'shared-with-me') return listFiles(client, 'sharedWithMe=true', sorted, signal);
  if (place === 'my-drive') return listFiles(client, "'root' in parents", sorted, signal);
  if ('search' in place) {
    // Google sorts these by relevance, and refuses another order for full text.
    const condition = `${place.fullText ? 'fullText' : 'name'} contains ${quoted(place.search)}`;
    return listFiles(client, condition, { ...paging, corpora: 'allDrives' }, signal);
  }
  const url = URL.parse(place.folder);
  const folder = url && parseDriveLink(url);
  if (!folder) throw new SluiceError('invalid-input', msg`place.folder: must be a link to a Google Drive folder.`);
  return listFiles(client, `${quoted(folder.id)} in parents`, sorted, signal, folder);
}

/** The next page that has anything on it. */
export async function browse(client: DriveClient, query: Query, call: ProviderCall): Promise<DrivePage> {
  for (let token = query.page; ; ) {
    const { files = [], nextPageToken } = await call.withRetries(() => fetchPage(client, query, token, call.signal));
    if (files.length > 0 || !nextPageToken)
      return { items: files.map((file) => itemOf(file, client.account)), next: nextPageToken ?? null };
    token = nextPageToken;
  }
}
