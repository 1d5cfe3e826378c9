import { parse } from 'node-html-parser';
import { msg } from '../../../../common/message.ts';
import type { ProviderCall, ProviderContext, RemoteEntry, RemoteFile, RemoteFolder } from '../../provider.ts';
import { exportedName, exportFormat } from '../exports.ts';
import { type DriveLink, formatDriveLink, isDocument, parseDrivePath, withKey } from '../links.ts';
import { privateFile } from '../problems.ts';
import { publicAddress } from './source.ts';
import { discover, fetchPage } from './visit.ts';

export interface PublicState {
  address: string;
}

interface Listing {
  title: string;
  children: { name: string; href: string }[];
}

async function fetchListing(link: DriveLink, context: ProviderContext, call: ProviderCall): Promise<Listing> {
  const url = withKey('https://drive.google.com/embeddedfolderview', link, { id: link.id });
  const html = await call.withRetries(() => fetchPage(context.network, url, call.signal));
  const page = parse(html);
  const children = page.querySelectorAll('.flip-entry-info > a[href]').map((anchor) => ({
    name: (anchor.querySelector('.flip-entry-title') ?? anchor.parentNode?.querySelector('.flip-entry-title') ?? anchor)
      .text,
    href: anchor.getAttribute('href') as string,
  }));
  if (children.length === 0 && html.includes('ServiceLogin')) throw privateFile();
  return { title: page.querySelector('title')?.text ?? link.id, children };
}

async function fileOf(link: DriveLink, context: ProviderContext, title?: string): Promise<RemoteFile<PublicState>> {
  const name =
    title && isDocument(link.kind) ? exportedName(title, exportFormat(link.kind, await context.googleExport())) : title;
  return { kind: 'file', link: formatDriveLink(link), name, state: { address: await publicAddress(link, context) } };
}

function folderOf(link: DriveLink, name: string, context: ProviderContext, known?: Listing): RemoteFolder {
  async function* entries(call: ProviderCall): AsyncIterable<RemoteEntry> {
    for (const { name, href } of (known ?? (await fetchListing(link, context, call))).children) {
      const url = URL.parse(href, 'https://drive.google.com');
      const parsed = url && parseDrivePath(url);
      const child =
        parsed?.kind === 'unknown'
          ? await call.withRetries(() => discover(context.network, parsed, call.signal))
          : parsed;
      if (child && child.kind !== 'no-file') {
        yield child.kind === 'folder' ? folderOf(child, name, context) : await fileOf(child, context, name);
      } else {
        const problem = { code: 'unsupported', ...msg`This kind of Google file cannot be downloaded.` } as const;
        yield { kind: 'unfetchable', link: formatDriveLink(link), name, problem };
      }
    }
  }
  return { kind: 'folder', link: formatDriveLink(link), name, entries };
}

/** Expands a link without an account. */
export async function expandPublic(
  given: DriveLink,
  context: ProviderContext,
  call: ProviderCall,
): Promise<RemoteFile | RemoteFolder> {
  const bare = { ...given, account: undefined };
  const link =
    bare.kind === 'unknown' ? await call.withRetries(() => discover(context.network, bare, call.signal)) : bare;
  if (link.kind !== 'folder') return fileOf(link, context);
  const listing = await fetchListing(link, context, call);
  return folderOf(link, listing.title, context, listing);
}
