// What Google serves without an account.
import { type Reply, type Request, redirect, serveFile } from '../reply.ts';
import { exportedText, FORMATS, type Item } from './drive-data.ts';
import { attachment, escapeHtml, page, textReply } from './replies.ts';

const DOWNLOAD = 'https://drive.usercontent.google.com/download';
const SIGN_IN = 'https://accounts.google.com/ServiceLogin?service=wise';
const PATHS = {
  document: 'document',
  spreadsheet: 'spreadsheets',
  presentation: 'presentation',
  drawing: 'drawings',
  form: 'forms',
};
export const EXPORT_PATH =
  /^\/(document|spreadsheets|presentation|drawings)\/d\/(?:e\/)?([\w-]+)\/(export(?:\/\w+)?|gviz\/tq|pub)$/;
const SELECTORS = ['gid', 'sheet', 'range', 'pageid', 'tq'];

function linkTo({ id, type, resourceKey }: Item) {
  const key = resourceKey ? `?resourcekey=${resourceKey}` : '';
  if (type === 'folder') return `https://drive.google.com/drive/folders/${id}${key}`;
  return PATHS[type]
    ? `https://docs.google.com/${PATHS[type]}/d/${id}/edit${key}`
    : `https://drive.google.com/file/d/${id}/view${key}`;
}

const errorPage = (title, caption) =>
  page(`Google Drive - ${title}`, `<a href="${SIGN_IN}">Sign in</a><p class="uc-error-caption">${caption}</p>`);

function warning({ id, trait }: Item): Reply {
  const inputs = Object.entries({ id, export: 'download', confirm: 't', uuid: 'u&1' })
    .map(([name, value]) => `<input type="hidden" name="${name}" value="${escapeHtml(value)}">`)
    .join('');
  const action = trait === 'foreign-form' ? 'http://127.0.0.1:1/download' : DOWNLOAD;
  const body =
    trait === 'old-warning'
      ? `<a id="uc-download-link" href="/uc?export=download&amp;confirm=t&amp;uuid=u%261&amp;id=${id}">Download anyway</a>`
      : `<form id="download-form" action="${action}" method="get">${inputs}</form>`;
  return page('Google Drive - Virus scan warning', body, 200, { 'set-cookie': 'warned=1; Path=/' });
}

function download(item: Item, request: Request, query: URLSearchParams, rate?: number): Reply {
  const { trait, content, name } = item;
  if (!content) return page('Error 500', '', 500);
  const isConfirmed = query.get('uuid') === 'u&1' && request.headers.cookie === 'warned=1';
  if (trait === 'quota' || (trait === 'quota-after-warning' && isConfirmed)) {
    return errorPage('Quota exceeded', 'Sorry, you can&#39;t view or download this file at this time.');
  }
  if (trait === 'disabled') return errorPage("Can't download file", 'Sorry, the owner has not allowed it.');
  if (trait && (!isConfirmed || trait === 'endless-warning')) return warning(item);
  const type = name.endsWith('.html') ? 'text/html' : 'application/octet-stream';
  return serveFile(content, { rate, headers: { ...attachment(name), 'content-type': type, etag: undefined } })(request);
}

function folderView(folder: Item, items: Item[]): Reply {
  const entry = (child: Item) =>
    `<div class="flip-entry"><div class="flip-entry-info"><a href="${linkTo(child)}"><div class="flip-entry-title">${escapeHtml(child.name)}</div></a></div></div>`;
  return page(
    folder.name,
    items
      .filter(({ parent }) => parent === folder.id)
      .map(entry)
      .join(''),
  );
}

function formatOf(item: Item, action: string, query: URLSearchParams) {
  if (action === 'gviz/tq') return /out:(\w+)/.exec(query.get('tqx'))?.[1];
  if (action === 'pub') return item.type === 'drawing' ? 'png' : query.get('output');
  return action.split('/')[1] ?? query.get('format') ?? query.get('exportFormat');
}

/** Its text tells which part of the document was asked for. */
function exported(item: Item, format: string, query: URLSearchParams): Reply {
  const parts = SELECTORS.filter((name) => query.has(name)).map((name) => ` ${name}=${query.get(name)}`);
  const text = exportedText(item.id, format) + parts.join('');
  return textReply(200, FORMATS[item.type][format], text, attachment(`${item.name}.${format}`));
}

function exportRoute(item: Item, action: string, query: URLSearchParams): Reply {
  const format = formatOf(item, action, query);
  if (action === 'pub' && !format) return page(item.name, 'Published');
  if (!FORMATS[item.type][format]) return page('Error 400', '', 400);
  if (query.get('tq') === 'nonsense') {
    return textReply(
      200,
      'application/json',
      '{"version":"0.6","status":"error","errors":[{"reason":"invalid_query"}]}',
    );
  }
  if (item.type !== 'spreadsheet' || action === 'gviz/tq') return exported(item, format, query);
  const signed = new URLSearchParams({ ...Object.fromEntries(query), id: item.id, format });
  return redirect(`https://doc-0-sheets.googleusercontent.com/sheet-export?${signed}`, 307);
}

export function publicRoute(request: Request, { pathname, searchParams: query }: URL, google): Reply {
  if (pathname === '/drive/my-drive') return redirect(SIGN_IN);
  const [, path, idInPath, action] = EXPORT_PATH.exec(pathname) ?? [];
  if (!idInPath && !query.has('id')) return page('Google', '<div id="app"></div>');
  const item: Item = google.items.find(({ id }) => id === (idInPath ?? query.get('id')));
  if (!item) return page('Error 404 (Not Found)', '', 404);
  if (pathname === '/sheet-export') return exported(item, query.get('format'), query);
  const hasKey = (item.resourceKey ?? null) === query.get('resourcekey') || query.has('uuid');
  if (!hasKey || (item.owner && item.owner !== google.oauth.userOf(request.headers.authorization))) {
    return redirect(SIGN_IN);
  }
  if (pathname === '/open') return redirect(linkTo(item), 307);
  if (pathname === '/uc') return redirect(`${DOWNLOAD}?${query}`, 303);
  if (pathname === '/download') return download(item, request, query, google.rate);
  if (pathname === '/thumbnail') return textReply(200, 'image/png', `${item.id} in small`);
  if (pathname === '/embeddedfolderview' && item.type === 'folder') return folderView(item, google.items);
  return path && path === PATHS[item.type] ? exportRoute(item, action, query) : page('Error 400', '', 400);
}
