// The real host names, reached through a loopback proxy that sends every tunnel to one loopback server.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { expect } from 'vitest';
import { makeCertificate } from '../support/certificates.ts';
import { attachment, page } from '../support/google/replies.ts';
import { assertSaved } from '../support/outcomes.ts';
import { redirect, serveFile, withHeaders } from '../support/reply.ts';
import { test } from '../support/rig-test.ts';
import { FILE, PACED } from '../support/samples.ts';
import { errorsOf } from './google-rig.ts';

const GUID = '0b1c2d3e-0000-4000-8000-123456789abc';
const MINE = 'https://tenant-my.sharepoint.com/personal/me';
const VIDEO = encodeURIComponent('/personal/me/Documents/a b.mp4');
const sendFile = serveFile(FILE, { ...PACED, headers: attachment('file.bin') });

function respond(request) {
  const { hostname, pathname, searchParams } = new URL(request.path, `https://${request.headers.host}`);
  if (hostname.endsWith('dropboxusercontent.com')) return sendFile(request);
  if (hostname === 'www.dropbox.com') {
    if (pathname === '/download') return redirect('https://uc1.dl.dropboxusercontent.com/installer');
    if (pathname === '/l/scl/mail') return redirect('/scl/fi/good/file.bin?rlkey=key&dl=0');
    const isOpen = pathname.includes('/good/') && searchParams.get('dl') === '1' && searchParams.get('rlkey') === 'key';
    return isOpen ? redirect('https://uc1.dl.dropboxusercontent.com/cd/0/get') : page('Dropbox', '');
  }
  if (pathname === '/personal/me/_layouts/15/download.aspx') {
    const isNamed =
      searchParams.get('SourceUrl') === '/personal/me/Documents/a b.mp4' || searchParams.get('UniqueId') === GUID;
    return isNamed ? sendFile(request) : page('Error', '');
  }
  if (pathname === '/ranged.aspx') return serveFile(FILE, { headers: { 'content-type': 'text/html' } })(request);
  if (hostname.endsWith('.cn') && pathname.endsWith('/staff-only'))
    return redirect('https://login.partner.microsoftonline.cn/');
  if (pathname.startsWith('/sites/')) {
    return request.headers.cookie === 'FedAuth=1' ? sendFile(request) : redirect('https://login.microsoftonline.com/');
  }
  if (searchParams.get('download') !== '1' || pathname.endsWith('/removed')) return page('SharePoint', '');
  return withHeaders(redirect('/sites/team/file.bin'), {
    'set-cookie':
      pathname.endsWith('/good') || searchParams.get('share') === 'good' ? 'FedAuth=1; Path=/; Secure' : undefined,
  });
}

async function get(rig, link) {
  const tls = makeCertificate(rig.root, {
    names:
      'DNS:www.dropbox.com,DNS:*.dl.dropboxusercontent.com,DNS:*.sharepoint.com,DNS:*.sharepoint.cn,DNS:*.sharepoint-mil.us',
  });
  const { port } = await rig.serve(respond, { tls });
  const proxy = createServer().on('connect', (_request, socket) => {
    socket.write('HTTP/1.1 200 OK\r\n\r\n');
    pipeline(socket, connect(port, '127.0.0.1'), socket, () => {});
  });
  await once(proxy.listen(0, '127.0.0.1'), 'listening');
  rig.defer(() => proxy.close());
  return rig.get([link, '--proxy', `http://127.0.0.1:${proxy.address().port}`, '--ca', tls.caFile]);
}

test.for([
  'https://www.dropbox.com/scl/fi/good/file.bin?rlkey=key&dl=0',
  'https://tenant.sharepoint.com/:u:/s/team/good?e=1',
  'https://www.dropbox.com/e/scl/fi/good/file.bin?rlkey=key&dl=0',
  'https://www.dropbox.com/l/scl/mail',
  'https://www.dropbox.com/download?plat=lnx',
  'https://tenant.sharepoint.cn/:u:/s/team/good',
  'https://tenant.sharepoint-mil.us/:u:/s/team/good',
  `${MINE}/_layouts/15/onedrive.aspx?id=${VIDEO}&parent=%2Fpersonal%2Fme%2FDocuments&ga=1`,
  `${MINE}/_layouts/15/stream.aspx?id=${VIDEO}`,
  `${MINE}/Documents/Forms/AllItems.aspx?id=${VIDEO}`,
  `${MINE}/_layouts/15/Doc.aspx?sourcedoc=%7B${GUID}%7D&action=default`,
  `${MINE}/_layouts/15/guestaccess.aspx?share=good`,
  `${MINE}/_layouts/15/download.aspx?UniqueId=${GUID}`,
])('%s gives its file', async (link, { rig }) => assertSaved(rig, await get(rig, link), FILE));

test.for([
  ['https://www.dropbox.com/s/deleted/notes.html?dl=0', /deleted or disabled/],
  ['https://tenant.sharepoint.com/:u:/s/team/staff-only', /needs a Microsoft sign-in/],
  ['https://tenant.sharepoint.com/:u:/s/team/removed', /may have been removed/],
  ['https://tenant.sharepoint.com/:f:/s/team/good', /folders cannot be fetched/],
  ['https://www.dropbox.com/t/abc', /Transfer links cannot be fetched.*browser/],
  ['https://www.dropbox.com/home/Photos', /page of Dropbox.*Copy link/],
  ['https://tenant.sharepoint.cn/:u:/s/team/staff-only', /needs a Microsoft sign-in/],
  ['https://tenant.sharepoint.com/SitePages/Home.aspx', /page of SharePoint.*share the file/],
  ['https://tenant.sharepoint.com/ranged.aspx', /page of SharePoint/],
  [`${MINE}/_layouts/15/onedrive.aspx?id=%2Fpersonal%2Fme%2FDocuments`, /folders cannot be fetched/],
  [`${MINE}/_layouts/15/stream.aspx?id=%2Fgone.mp4`, /may have been removed/],
  ['https://1drv.ms/u/s!abc', /Personal OneDrive links cannot be fetched/],
])('%s says why it gives no file', async ([link, message], { rig }) => {
  expect([errorsOf(await get(rig, link)), rig.files()]).toMatchObject([
    [{ message: expect.stringMatching(message) }],
    [],
  ]);
});
