import type { DocumentType, DriveLink } from '../links.ts';
import { apiUrl, type DriveClient, type Keyed } from './client.ts';

const NATIVE = 'application/vnd.google-apps.';
const FIELDS =
  'id,name,mimeType,size,md5Checksum,sha256Checksum,modifiedTime,trashed,driveId,resourceKey,shortcutDetails,exportLinks';
const LINK_KINDS = new Map<string, DocumentType | 'folder'>([
  ['folder', 'folder'],
  ['document', 'document'],
  ['spreadsheet', 'spreadsheets'],
  ['presentation', 'presentation'],
  ['drawing', 'drawings'],
]);

export interface DriveFile {
  id: string;
  name: string;
  mimeType: string;
  size?: string;
  md5Checksum?: string;
  sha256Checksum?: string;
  modifiedTime?: string;
  trashed?: boolean;
  driveId?: string;
  resourceKey?: string;
  shortcutDetails?: { targetId: string; targetMimeType?: string; targetResourceKey?: string };
  exportLinks?: Record<string, string>;
}

export interface FilePage {
  files?: DriveFile[];
  nextPageToken?: string;
  incompleteSearch?: boolean;
}

/** `document`, `form` and so on, or nothing for a file with bytes of its own. */
export const nativeType = (mimeType: string): string | undefined =>
  mimeType.startsWith(NATIVE) ? mimeType.slice(NATIVE.length) : undefined;

export const linkKind = (mimeType: string): DriveLink['kind'] => LINK_KINDS.get(nativeType(mimeType) ?? '') ?? 'file';

/** A value inside a search query. */
export const quoted = (value: string): string => `'${value.replace(/[\\']/g, '\\$&')}'`;

export const getFile = (client: DriveClient, about: Keyed, signal: AbortSignal): Promise<DriveFile> =>
  client.get(
    apiUrl(`files/${encodeURIComponent(about.id)}`, { fields: FIELDS, supportsAllDrives: 'true' }),
    signal,
    about,
  );

export function listFiles(
  client: DriveClient,
  condition: string,
  more: Record<string, string>,
  signal: AbortSignal,
  about?: Keyed,
): Promise<FilePage> {
  const query = {
    q: `${condition} and trashed=false`,
    fields: `nextPageToken,incompleteSearch,files(${FIELDS})`,
    supportsAllDrives: 'true',
    includeItemsFromAllDrives: 'true',
    ...more,
  };
  return client.get(apiUrl('files', query), signal, about);
}
