import type { CommandInput } from '../../common/contract.ts';
import type { LinkReading } from '../../common/downloads.ts';
import { SluiceError, toOutcome, unwrap } from '../../common/errors.ts';
import { MAX_LINKS } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import type { Client } from '../bridge/client.ts';
import { count, t, translate } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';
import { pickWhenOffered } from '../picker/offer-actions.ts';
import { openDialog, useDialog } from '../state/dialog-store.ts';
import { setFilter } from '../state/filter-store.ts';
import { appendToDraft, type LinkList } from './draft-store.ts';
import { mergePreviews } from './merge-previews.ts';
import { readTransfer, suitsTextField } from './read-lists.ts';

export type AddOptions = Omit<CommandInput<'add'>, 'links'>;

/** Adds the links of a reading, which has at least one, and says so. Throws if they are refused. */
export async function addReading(
  client: Client,
  { links, unusable }: LinkReading,
  options: AddOptions = {},
): Promise<void> {
  if (links.length > MAX_LINKS)
    throw new SluiceError('limit-exceeded', msg`That is more than the limit of ${count(MAX_LINKS, 'link')} at once.`);
  // Strings cross the bridge several times faster than objects.
  const compact = links.map((link) => (Object.keys(link).length === 1 ? link.url : link));
  const { ids } = unwrap(
    await client.call('add', { ...options, links: compact, detectsVideo: true, offersFiles: true }),
  );
  if (ids.length === 1) pickWhenOffered(ids[0] as string);
  setFilter('all');
  const text = t`Added ${count(ids.length, 'download')}.`;
  if (unusable.length === 0) showToast({ tone: 'success', text });
  else
    showToast({
      tone: 'warning',
      text: [text, t`${count(unusable.length, 'line')} could not be used.`].join(' '),
      unusable,
    });
}

/** Puts lists in the add dialog, where nothing starts until the user says so. */
export function review(lists: LinkList[]): void {
  lists.forEach(appendToDraft);
  openDialog({ kind: 'add' });
  if (useDialog.getState().kind !== 'add') showToast({ tone: 'warning', text: t`The links are waiting in Add links.` });
}

export async function toastingFailure(work: () => Promise<void>): Promise<void> {
  const outcome = await toOutcome(work);
  if (!outcome.ok) showToast({ tone: 'danger', text: translate(outcome.error) });
}

/** Takes a drop or a paste straight into the queue, unless the add dialog is open or there is something to decide. */
export const addTransfer = (client: Client, transfer: DataTransfer, label: string): Promise<void> =>
  toastingFailure(async () => {
    const lists = await readTransfer(client, transfer, label);
    const preview = mergePreviews(lists.map((list) => list.preview));
    const { links, duplicates, unusable } = preview;
    // A list from elsewhere must not choose, unseen, where its files go.
    const needsReview = duplicates.length > 0 || preview.guessedLine || links.some(({ dir }) => dir);
    if (needsReview || useDialog.getState().kind === 'add') review(lists);
    else if (links.length === 0) showToast({ tone: 'warning', text: t`No links found.`, unusable });
    else await addReading(client, preview);
  });

/** A text field takes dropped and pasted text itself, but has no use for a file. */
export function belongsToField({ target }: Event, transfer: DataTransfer): boolean {
  if (!(target instanceof Element) || transfer.types.includes('Files')) return false;
  if (target.matches('[data-takes-links]')) return suitsTextField(transfer);
  return target.matches('textarea, input:not([type=checkbox])');
}
