export type DocumentType = 'document' | 'spreadsheets' | 'presentation' | 'drawings';

export interface DriveLink {
  /** `unknown` may be anything. `published` is a copy on the web, whose ID is no file's. `no-file` is a form or a site. */
  kind: 'file' | 'folder' | 'unknown' | 'published' | 'no-file' | DocumentType;
  id: string;
  resourceKey?: string;
  /** The account to try first. */
  account?: string;
  /** Of a link that already asks for an export, such as one sheet as CSV: the path after the ID, and the query. */
  exportPath?: string;
  acknowledgesAbuse?: boolean;
}

const FILE_HOST = /^(drive|docs|drive\.usercontent)\.google\.com$/;
const COLAB_HOST = /^colab(\.research|\.sandbox)?\.google\.com$/;
const EDITOR_HOST = /^((sites|script|jamboard|forms|sheets|slides|spreadsheets\d?|vids)\.google\.com|forms\.gle)$/;
/** `/u/1` picks a browser's account and `/a/DOMAIN` a Workspace. Neither changes which file is meant. */
const NOISE = /\/(u\/\d+|a\/[^/]+\.[^/]+)(?=\/)/g;

const IN_PATH: [RegExp, DriveLink['kind']][] = [
  [/^\/(?:document|spreadsheets|presentation|drawings)\/d\/e\/([\w-]+)/, 'published'],
  [/^\/forms\/d\/(?:e\/)?([\w-]+)(?:\/(?:edit|viewform|preview|prefill|closedform|viewanalytics))?$/, 'no-file'],
  [/^\/file\/d\/([\w-]+)/, 'file'],
  [/^\/drive\/(?:mobile\/)?folders\/(?:[\w-]+\/)*([\w-]+)/, 'folder'],
  [/^\/document\/d\/([\w-]+)/, 'document'],
  [/^\/spreadsheets\/d\/([\w-]+)/, 'spreadsheets'],
  [/^\/presentation\/d\/([\w-]+)/, 'presentation'],
  [/^\/drawings\/d\/([\w-]+)/, 'drawings'],
];
const IN_QUERY = new Map<string, DriveLink['kind']>([
  ['/uc', 'file'],
  ['/download', 'file'],
  ['/open', 'unknown'],
  ['/folderview', 'folder'],
  ['/embeddedfolderview', 'folder'],
]);

/** These say who is asking or where the link came from, and nothing of the export. */
const NOT_FOR_EXPORT = ['authuser', 'usp', 'ouid', 'resourcekey', 'resourceKey'];

/** What a document's link asks for beyond the document. Its whole query is kept, as Google has many options. */
function exportPathOf(kind: DriveLink['kind'], path: string, url: URL): string | undefined {
  if (!isDocument(kind)) return undefined;
  const action = path.split('/').slice(4).join('/');
  const query = new URLSearchParams(url.search);
  const isExport =
    /^(export(\/\w+)?|gviz\/tq)$/.test(action) ||
    (action === 'pub' && query.has('output')) ||
    (kind === 'drawings' && (action === 'pub' || action === 'image'));
  if (!isExport) return undefined;
  for (const name of NOT_FOR_EXPORT) query.delete(name);
  const format = query.get('format') ?? query.get('exportFormat');
  if (format && action === 'export') {
    query.delete('exportFormat');
    query.set('format', format);
  }
  // The editor names its sheet in the fragment, which Google never sees. These formats hold only one sheet.
  const sheet = new URLSearchParams(url.hash.slice(1)).get('gid');
  if (sheet && !query.has('gid') && (format === 'csv' || format === 'tsv')) query.set('gid', sheet);
  return query.size > 0 ? `${action}?${query}` : action;
}

function identify(url: URL, path: string): [DriveLink['kind'] | undefined, string | null | undefined] {
  if (COLAB_HOST.test(url.hostname)) {
    return ['file', /^\/drive\/([\w-]+)$/.exec(path)?.[1] ?? new URLSearchParams(url.hash.slice(1)).get('fileId')];
  }
  if (url.hostname === 'forms.gle') return ['no-file', path.slice(1)];
  if (EDITOR_HOST.test(url.hostname))
    return ['no-file', /^\/d\/([\w-]+)(\/p\/[\w-]+)?\/(edit|viewer)$/.exec(path)?.[1]];
  const [pattern, kind] = IN_PATH.find(([candidate]) => candidate.test(path)) ?? [];
  return pattern ? [kind, pattern.exec(path)?.[1]] : [IN_QUERY.get(path), url.searchParams.get('id')];
}

/** For an address that is already known to be Google's. */
export function parseDrivePath(url: URL): DriveLink | undefined {
  const { pathname, searchParams } = url;
  const path = pathname.replace(NOISE, '').replace(/\/$/, '');
  const [kind, id] = identify(url, path);
  if (!kind || !id || !/^[\w-]+$/.test(id)) return undefined;
  const key = searchParams.get('resourcekey') ?? searchParams.get('resourceKey') ?? '';
  return {
    kind,
    id,
    resourceKey: /^[\w-]+$/.test(key) ? key : undefined,
    account: searchParams.get('authuser')?.toLowerCase(),
    exportPath: exportPathOf(kind, path, url),
    acknowledgesAbuse: searchParams.get('acknowledgeAbuse') === 'true',
  };
}

/** Drive and the editors of its files. */
export const isDriveHost = ({ hostname }: URL): boolean =>
  [FILE_HOST, COLAB_HOST, EDITOR_HOST].some((host) => host.test(hostname));

export const parseDriveLink = (link: URL): DriveLink | undefined =>
  isDriveHost(link) ? parseDrivePath(link) : undefined;

export const isDocument = (kind: DriveLink['kind']): kind is DocumentType =>
  kind === 'document' || kind === 'spreadsheets' || kind === 'presentation' || kind === 'drawings';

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
  const { kind, id, account, exportPath = 'edit' } = link;
  const address = isDocument(kind)
    ? `https://docs.google.com/${kind}/d/${id}/${exportPath}`
    : `https://drive.google.com/${kind === 'folder' ? `drive/folders/${id}` : `file/d/${id}/view`}`;
  return withKey(address, link, account ? { authuser: account } : {}).href;
}
