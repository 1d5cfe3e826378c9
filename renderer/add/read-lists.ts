import { SluiceError, unwrap } from '../../common/errors.ts';
import { MAX_LIST_BYTES } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { hasKnownScheme } from '../../common/schemes.ts';
import type { Client } from '../bridge/client.ts';
import type { LinkList } from './draft-store.ts';

const MAX_EDITABLE_LENGTH = 30_000;

function checkSize(size: number): void {
  if (size <= MAX_LIST_BYTES) return;
  throw new SluiceError(
    'limit-exceeded',
    msg`That is too large for a list of links. The limit is ${MAX_LIST_BYTES / 1e6} MB.`,
  );
}

function base64Of(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).split(';base64,')[1] ?? '');
    reader.onerror = () =>
      reject(new SluiceError('invalid-input', msg`${file.name} could not be read. Use a file that lists links.`));
    reader.readAsDataURL(file);
  });
}

/** One list for each file, since each may have a format and an encoding of its own. */
export async function readFiles(client: Client, files: File[]): Promise<LinkList[]> {
  checkSize(files.reduce((sum, file) => sum + file.size, 0));
  const lists: LinkList[] = [];
  for (const file of files) {
    const read = await client.call('readLinks', { base64: await base64Of(file) });
    if (!read.ok) throw new SluiceError(read.error.code, msg`${file.name}: ${read.error}`);
    lists.push({ label: file.name, preview: read.data });
  }
  return lists;
}

export async function readText(client: Client, label: string, text: string): Promise<LinkList> {
  checkSize(text.length);
  const preview = unwrap(await client.call('readLinks', { text }));
  return { label, preview, text: text.length <= MAX_EDITABLE_LENGTH ? text : undefined };
}

/** Editors and spreadsheets also copy HTML, but only to colour their text. */
function linkedHtml(transfer: DataTransfer): string {
  const html = transfer.getData('text/html');
  return /<a\s/i.test(html) ? html : '';
}

/** Whether a text field would take it whole and quickly. */
export const suitsTextField = (transfer: DataTransfer): boolean =>
  !linkedHtml(transfer) && transfer.getData('text/plain').length <= MAX_EDITABLE_LENGTH;

/** Call during the drop or paste event: the browser empties the transfer afterwards. */
export async function readTransfer(client: Client, transfer: DataTransfer, label: string): Promise<LinkList[]> {
  const uris = transfer.getData('text/uri-list');
  // An image dragged from a browser comes as both a link and a file; a local file comes with a file: link.
  if (transfer.files.length > 0 && !uris.split('\n').some(hasKnownScheme))
    return readFiles(client, [...transfer.files]);

  const html = linkedHtml(transfer);
  const plain = transfer.getData('text/plain');
  const [fromUris, fromHtml, fromPlain] = await Promise.all([
    uris ? readText(client, label, uris) : null,
    html ? readText(client, label, html) : null,
    readText(client, label, plain),
  ]);
  const urlsOf = ({ preview }: LinkList): string => preview.links.map(({ url }) => url).join();
  const hidden = fromHtml && urlsOf(fromHtml) !== urlsOf(fromPlain) ? { ...fromHtml, text: undefined } : null;
  // The form with the most links wins. Plain text loses a tie, as pages shorten the links that they show.
  const forms = [fromUris, hidden, fromPlain].filter((form) => form !== null);
  return [forms.reduce((best, form) => (form.preview.links.length > best.preview.links.length ? form : best))];
}
