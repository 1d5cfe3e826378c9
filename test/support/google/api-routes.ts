// The Drive v3 API, which refuses what Google's refuses.
import { type Reply, type Request, serveFile } from '../reply.ts';
import { exportedText, FORMATS, type Item, metadataOf } from './drive-data.ts';
import { apiError, json, textReply } from './replies.ts';

const VALUE = String.raw`'((?:[^'\\]|\\['\\])*)'`;
const CONDITION = new RegExp(
  `^(?:${VALUE} in parents|(name|fullText) contains ${VALUE}|(sharedWithMe=true))( and trashed=false)?$`,
);
const DEFAULT_FIELDS = 'id,name,mimeType';

function pick(metadata: object, fields: string) {
  const names = fields.split(',');
  if (names.some((name) => !(name in metadata))) throw apiError(400, 'invalidParameter');
  return Object.fromEntries(names.map((name) => [name, metadata[name]]));
}

function readable(id: string, { request, query, user, google }): Item {
  const item = google.items.find((one) => one.id === id);
  const hasKey =
    !item?.resourceKey ||
    request.headers['x-goog-drive-resource-keys']?.split(',').includes(`${id}/${item.resourceKey}`);
  const seesDrives = !item?.driveId || query.get('supportsAllDrives') === 'true' || query.has('mimeType');
  if (!item || (item.owner ?? user) !== user || !hasKey || !seesDrives) throw apiError(404, 'notFound');
  return item;
}

function list(call): Reply {
  const { query, user, google } = call;
  const match = CONDITION.exec(query.get('q'));
  if (!match || Number(query.get('pageSize')) > 1000) return apiError(400, 'invalid');
  const [, parent, field, escaped, shared, untrashed] = match;
  if (field === 'fullText' && query.has('orderBy')) return apiError(403, 'forbidden');
  // As reported in tidyverse/googledrive issue 439.
  if (query.has('driveId') && !google.items.some(({ id }) => id === query.get('driveId'))) return google.nonMemberReply;
  if (parent && parent !== 'root') readable(parent, call);
  const text = escaped?.replace(/\\(.)/g, '$1').toLowerCase();
  const matches = (item: Item) =>
    shared
      ? item.isShared
      : parent
        ? item.parent === parent
        : `${item.name} ${(field === 'fullText' && item.text) || ''}`.toLowerCase().includes(text);
  const found = google.items.filter(
    (item: Item) =>
      matches(item) &&
      (item.owner ?? user) === user &&
      !(untrashed && item.trashed) &&
      (!item.driveId || query.get('includeItemsFromAllDrives') === 'true'),
  );
  // Every second page is empty.
  const number = Number(query.get('pageToken') ?? 0);
  if (number > 0 && google.rejectedPageTokens-- > 0) return apiError(400, 'invalid');
  const size = Math.min(google.pageSize, Number(query.get('pageSize') ?? 100));
  const start = Math.ceil(number / 2) * size;
  const end = number % 2 === 0 ? start + size : start;
  const fields = query.get('fields') ?? 'nextPageToken';
  const reply = json({
    files: found
      .slice(start, end)
      .map((item) => pick(metadataOf(item, google.items), /files\((.*)\)/.exec(fields)?.[1] ?? DEFAULT_FIELDS)),
    nextPageToken: end < found.length && fields.includes('nextPageToken') ? String(number + 1) : undefined,
  });
  return { ...reply, delayMs: google.pageDelayMs };
}

function media(item: Item, { request, google }): Reply {
  if (!item.content) return apiError(403, 'fileNotDownloadable');
  if (item.trait === 'quota') return apiError(403, 'downloadQuotaExceeded');
  if (item.trait === 'disabled') return apiError(403, 'cannotDownloadFile');
  if (item.content.size === 0 && request.range) return apiError(416, 'requestedRangeNotSatisfiable');
  return serveFile(item.content, { rate: google.rate, headers: { etag: undefined, 'last-modified': undefined } })(
    request,
  );
}

function route(pathname: string, call): Reply {
  const { query, user, google } = call;
  if (pathname === '/feeds/download/Export') {
    return textReply(
      200,
      'application/octet-stream',
      exportedText(readable(query.get('id'), call).id, query.get('exportFormat')),
    );
  }
  if (pathname === '/drive/v3/about') {
    return query.has('fields')
      ? json({ user: { displayName: `Owner of ${user}`, emailAddress: user } })
      : apiError(400, 'required');
  }
  if (pathname === '/drive/v3/drives') {
    return json({
      drives: google.items.filter(({ id, driveId }) => id === driveId).map(({ id, name }) => ({ id, name })),
    });
  }
  if (pathname === '/drive/v3/files') return list(call);
  const [, id, isExport] = /^\/drive\/v3\/files\/([\w-]+)(\/export)?$/.exec(pathname) ?? [];
  const item = readable(id, call);
  if (query.get('alt') === 'media') return media(item, call);
  if (!isExport) return json(pick(metadataOf(item, google.items), query.get('fields') ?? DEFAULT_FIELDS));
  const [extension, type] =
    Object.entries(FORMATS[item.type] ?? {}).find(([, mime]) => mime === query.get('mimeType')) ?? [];
  if (!extension) return apiError(400, 'badRequest');
  return item.trait === 'large-export'
    ? apiError(403, 'exportSizeLimitExceeded')
    : textReply(200, type, exportedText(id, extension));
}

export function apiRoute(request: Request, url: URL, google): Reply {
  const user = google.oauth.userOf(request.headers.authorization);
  if (!user) return apiError(401, 'authError');
  if (google.rateLimited-- > 0) return apiError(403, 'userRateLimitExceeded');
  try {
    return route(url.pathname, { request, query: url.searchParams, user, google });
  } catch (refusal) {
    if (refusal instanceof Error) throw refusal;
    return refusal;
  }
}
