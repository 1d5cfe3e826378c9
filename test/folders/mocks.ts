import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';

export async function serve(rig, respond) {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request);
    const {
      status = 200,
      type = 'application/octet-stream',
      headers,
      body = '',
    } = respond(new URL(request.url, 'http://host'));
    response
      .writeHead(status, { 'content-type': type, 'content-length': Buffer.byteLength(body), ...headers })
      .end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  rig.defer(() => server.close().closeAllConnections());
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}

const PAGE_SIZE = 2;

/** S3's ListObjects replies, at `root`. A plain store neither encodes keys nor gives a NextMarker. */
export const mockBucket =
  (objects, { version, root, isPlain = false }) =>
  ({ pathname, searchParams: query }: URL) => {
    const xml = (status, text) => ({ status, type: 'application/xml', body: `<?xml version="1.0"?>\n${text}` });
    if (!`${pathname}/`.startsWith(root)) return xml(403, '<Error><Code>AccessDenied</Code></Error>');
    const key = decodeURIComponent(pathname.slice(root.length));
    if (key in objects) return { body: objects[key], headers: { 'x-amz-request-id': '1' } };
    if (key) return xml(404, '<Error><Code>NoSuchKey</Code></Error>');

    const prefix = query.get('prefix') ?? '';
    const isV2 = version === 2 && query.get('list-type') === '2';
    const encodes = !isPlain && query.get('encoding-type') === 'url';
    const shown = (text) => (encodes ? encodeURIComponent(text).replaceAll('%20', '+') : text.replaceAll('&', '&amp;'));
    const after =
      (isV2 ? Buffer.from(query.get('continuation-token') ?? '', 'base64').toString() : query.get('marker')) ?? '';
    const rolledUp = (name) =>
      query.has('delimiter') ? prefix + name.slice(prefix.length).replace(/\/.*/, '/') : name;
    const names = Object.keys(objects).filter((name) => name.startsWith(prefix));
    const rest = [...new Set(names.map(rolledUp))].sort().filter((name) => name > after);
    const page = rest.slice(0, PAGE_SIZE);
    const rows = page.map((name) =>
      name in objects
        ? `<Contents><Key>${shown(name)}</Key><LastModified>2020-01-02T03:04:05.000Z</LastModified><Size>${Buffer.byteLength(objects[name])}</Size></Contents>`
        : `<CommonPrefixes><Prefix>${shown(name)}</Prefix></CommonPrefixes>`,
    );
    const last = page.at(-1) ?? '';
    const next = isV2
      ? `<NextContinuationToken>${Buffer.from(last).toString('base64')}</NextContinuationToken>`
      : `<NextMarker>${shown(last)}</NextMarker>`;
    const paging = `<IsTruncated>${rest.length > PAGE_SIZE}</IsTruncated>${rest.length > PAGE_SIZE && !isPlain ? next : ''}`;
    const encoding = encodes ? '<EncodingType>url</EncodingType>' : '';
    return xml(
      200,
      `<ListBucketResult><Prefix>${shown(prefix)}</Prefix>${encoding}${paging}${rows.join('')}</ListBucketResult>`,
    );
  };
