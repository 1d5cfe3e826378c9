import { SluiceError, toOutcome } from '../../common/errors.ts';
import { MAX_LIST_BYTES } from '../../common/limits.ts';
import type { Client } from '../bridge/client.ts';
import { showToast } from '../messages/toast-store.ts';
import { addText } from './add-text.ts';

function checkSize(size: number): void {
  if (size <= MAX_LIST_BYTES) return;
  throw new SluiceError(
    'limit-exceeded',
    `That is too large for a list of links. The limit is ${MAX_LIST_BYTES / 1e6} MB.`,
  );
}

async function readFile(file: File): Promise<string> {
  try {
    return await file.text();
  } catch (cause) {
    throw new SluiceError('invalid-input', `${file.name} could not be read. Use a text file that lists links.`, {
      cause,
    });
  }
}

/** One text for each file, since each may have a format of its own. */
async function textsOf(transfer: DataTransfer): Promise<string[]> {
  const uris = transfer.getData('text/uri-list');
  // An image dragged from a browser comes as both a link and a file; a local file comes with a file: link.
  if (transfer.files.length > 0 && !/^https?:/im.test(uris)) {
    const files = [...transfer.files];
    checkSize(files.reduce((sum, file) => sum + file.size, 0));
    return Promise.all(files.map(readFile));
  }
  const text = uris || transfer.getData('text/plain');
  checkSize(text.length);
  return [text];
}

/** Call during the drop or paste event: the browser empties the transfer afterwards. */
export async function addTransfer(client: Client, transfer: DataTransfer): Promise<void> {
  const texts = await toOutcome(() => textsOf(transfer));
  if (!texts.ok) return showToast({ tone: 'danger', text: texts.error.message });
  for (const text of texts.data) await addText(client, text);
}

/** A text field takes dropped and pasted text itself, but has no use for a file. */
export const belongsToField = (event: Event, transfer: DataTransfer): boolean =>
  event.target instanceof Element &&
  event.target.matches('textarea, input:not([type=checkbox])') &&
  !transfer.types.includes('Files');
