import type { Client } from '../bridge/client.ts';
import { review, toastingFailure } from './add-lists.ts';
import { readFiles } from './read-lists.ts';

/** Asks for list files and shows their links in the add dialog. The browser allows it only after a user's gesture. */
export function importFiles(client: Client): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => toastingFailure(async () => review(await readFiles(client, [...(input.files ?? [])])));
  input.click();
}
