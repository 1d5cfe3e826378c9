export type DocumentType = 'document' | 'spreadsheets' | 'presentation';

export interface DriveLink {
  /** `unknown` may be anything. `published` is a copy on the web, whose ID is no file's. */
  kind: 'file' | 'folder' | 'unknown' | 'published' | DocumentType;
  id: string;
  resourceKey?: string;
  /** The account to try first. */
  account?: string;
  /** Of a link that already asks for an export, such as one sheet as CSV. */
  exportQuery?: string;
  acknowledgesAbuse?: boolean;
}

const HOST = /^(drive|docs|drive\.usercontent)\.google\.com$/;
/** `/u/1` picks a browser's account and `/a/DOMAIN` a Workspace. Neither changes which file is meant. */
const NOISE = /\/(u\/\d+|a\/[^/]+\.[^/]+)(?=\/)/g;

const IN_PATH: [RegExp, DriveLink['kind']][] = [
  [/^\/(?:document|spreadsheets|presentation)\/d\/e\/([\w-]+)/, 'published'],
  [/^\/file\/d\/([\w-]+)/, 'file'],
  [/^\/drive\/(?:mobile\/)?folders\/(?:[\w-]+\/)*([\w-]+)/, 'folder'],
  [/^\/document\/d\/([\w-]+)/, 'document'],
  [/^\/spreadsheets\/d\/([\w-]+)/, 'spreadsheets'],
  [/^\/presentation\/d\/([\w-]+)/, 'presentation'],
];
const IN_QUERY = new Map<string, DriveLink['kind']>([
  ['/uc', 'file'],
  ['/download', 'file'],
  ['/open', 'unknown'],
  ['/folderview', 'folder'],
  ['/embeddedfolderview', 'folder'],
]);

/** Reads the path and query alone, for an address that is already known to be Google's. */
export function parseDrivePath({ pathname, searchParams }: URL): DriveLink | undefined {
  const path = pathname.replace(NOISE, '').replace(/\/$/, '');
  const [pattern, kindInPath] = IN_PATH.find(([candidate]) => candidate.test(path)) ?? [];
  const kind = kindInPath ?? IN_QUERY.get(path);
  const id = pattern ? pattern.exec(path)?.[1] : searchParams.get('id');
  if (!kind || !id || !/^[\w-]+$/.test(id)) return undefined;
  const key = searchParams.get('resourcekey') ?? searchParams.get('resourceKey') ?? '';
  const format = /\/export\/(\w+)$/.exec(path)?.[1] ?? (path.endsWith('/export') ? searchParams.get('format') : null);
  const gid = searchParams.get('gid');
  return {
    kind,
    id,
    resourceKey: /^[\w-]+$/.test(key) ? key : undefined,
    account: searchParams.get('authuser')?.toLowerCase(),
    exportQuery: format ? String(new URLSearchParams({ format, ...(gid && { gid }) })) : undefined,
    acknowledgesAbuse: searchParams.get('acknowledgeAbuse') === 'true',
  };
}

export const parseDriveLink = (link: URL): DriveLink | undefined =>
  HOST.test(link.hostname) ? parseDrivePath(link) : undefined;

export const isDocument = (kind: DriveLink['kind']): kind is DocumentType =>
  kind === 'document' || kind === 'spreadsheets' || kind === 'presentation';

/** An address with the query that is given, and the link's resource key. */
export function withKey(
  address: string,
  { resourceKey }: Pick<DriveLink, 'resourceKey'>,
  query: Record<string, string> = {},
): URL {
  const url = new URL(address);
  for (const [name, value] of Object.entries({ ...query, ...(resourceKey && { resourcekey: resourceKey }) })) {
    url.searchParams.set(name, value);
  }
  return url;
}

export function formatDriveLink(link: DriveLink): string {
  const { kind, id, account } = link;
  const address = isDocument(kind)
    ? `https://docs.google.com/${kind}/d/${id}/edit`
    : `https://drive.google.com/${kind === 'folder' ? `drive/folders/${id}` : `file/d/${id}/view`}`;
  return withKey(address, link, account ? { authuser: account } : {}).href;
}
