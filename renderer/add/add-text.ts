import type { CommandInput } from '../../common/contract.ts';
import type { LinkReading } from '../../common/downloads.ts';
import type { Outcome } from '../../common/errors.ts';
import { countOf } from '../../common/format.ts';
import type { Client } from '../bridge/client.ts';
import { showToast } from '../messages/toast-store.ts';
import { useDialog } from '../state/dialog-store.ts';
import { setFilter } from '../state/filter-store.ts';
import { appendToDraft } from './draft-store.ts';

export type AddOptions = Omit<CommandInput<'add'>, 'links'>;

/** Adds the links of a reading, which has at least one, and says how that went unless it failed. */
export async function addReading(
  client: Client,
  { links, unusable }: LinkReading,
  options: AddOptions = {},
): Promise<Outcome<unknown>> {
  const added = await client.call('add', { ...options, links });
  if (!added.ok) return added;
  setFilter('all');
  const text = `Added ${countOf(added.data.ids.length, 'download')}.`;
  if (unusable.length === 0) showToast({ tone: 'success', text });
  else showToast({ tone: 'warning', text: `${text} ${countOf(unusable.length, 'line')} could not be used.`, unusable });
  return added;
}

/** Takes dropped or pasted text: into the add dialog when that is open, else straight into the queue. */
export async function addText(client: Client, text: string): Promise<void> {
  if (useDialog.getState().kind === 'add') return appendToDraft(text);
  const reading = await client.run('readLinks', { text });
  if (!reading.ok) return;
  const { links, unusable } = reading.data;
  if (links.length === 0) return showToast({ tone: 'warning', text: 'No links found.', unusable });
  const added = await addReading(client, reading.data);
  if (!added.ok) showToast({ tone: 'danger', text: added.error.message });
}
