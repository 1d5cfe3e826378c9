import { FileDown, ListChecks } from 'lucide-react';
import type { DownloadView, OfferKind } from '../../common/downloads.ts';
import type { Outcome } from '../../common/errors.ts';
import type { RowAction } from '../actions/row-actions.ts';
import type { Client } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { dismissToast, useToasts } from '../messages/toast-store.ts';
import { openDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';

/** Any later, the picker would interrupt whatever the user has turned to. */
const JUST_ADDED_MS = 10_000;

export const OFFER_TEXTS: Record<OfferKind, string> = {
  folder: t`This link is a folder.`,
  index: t`This link is a folder.`,
  feed: t`This link is a feed.`,
  page: t`This link is a web page.`,
};

function openPicker(download: DownloadView): void {
  if (download.offer) openDialog({ kind: 'files', download, offer: download.offer });
}

/** Opens the picker if a link that was just added turns out to offer files. */
export function pickWhenOffered(id: string): void {
  const unsubscribe = useService.subscribe(check);
  // Not at once, so that the dialog that added it has closed.
  setTimeout(check);
  setTimeout(unsubscribe, JUST_ADDED_MS);
  let isOpened = false;
  function check(): void {
    const download = useService.getState().rows.get(id);
    if (isOpened || !download?.offer) return;
    isOpened = true;
    // "Added 1 download" would cover the picker's buttons in a narrow window.
    for (const toast of useToasts.getState().toasts) if (toast.tone === 'success') dismissToast(toast);
    openPicker(download);
  }
}

/** The video takes the place of the waiting download. */
export async function findVideoOn(client: Client, id: string): Promise<Outcome<unknown>> {
  const added = await client.call('downloadAgain', { ids: [id], video: {} });
  return added.ok ? client.call('remove', { ids: [id] }) : added;
}

const whenOffered = { applies: () => true, suits: ({ offer }: DownloadView) => offer !== undefined };

export const OFFER_ACTIONS = {
  choose: {
    ...whenOffered,
    label: t`Choose files…`,
    icon: ListChecks,
    command: 'chooseFiles',
    isForOne: true,
    send: (_client, [download]) => openPicker(download),
  },
  savePage: {
    ...whenOffered,
    label: t`Save the page`,
    icon: FileDown,
    command: 'savePages',
    suits: ({ offer }) => offer !== undefined && offer !== 'folder',
    send: (client, downloads) => client.run('savePages', { ids: downloads.map(({ id }) => id) }),
  },
} satisfies Record<string, RowAction>;
