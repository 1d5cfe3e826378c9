import { flushSync } from 'react-dom';
import { countOf } from '../../common/format.ts';
import { type Client, useClient } from '../bridge/client.ts';
import { useBridgeEvent } from '../bridge/events.ts';
import { showToast } from '../messages/toast-store.ts';
import { openDialog } from '../state/dialog-store.ts';
import { review, toastingFailure } from './add-lists.ts';
import { showBrowserOffer } from './browser-offer.ts';
import { importFiles } from './import-files.ts';
import { nameInLink } from './link-name.ts';
import { readText } from './read-lists.ts';

function importFromMenu(client: Client): void {
  if (navigator.userActivation.isActive) {
    importFiles(client);
    return;
  }
  // Without a gesture the browser refuses to show a file picker, so the button is put one key away.
  flushSync(() => openDialog({ kind: 'add' }));
  requestAnimationFrame(() => document.querySelector<HTMLElement>('[data-imports]')?.focus());
}

async function offer(client: Client, text: string): Promise<void> {
  const list = await readText(client, 'Offered links', text);
  const { links } = list.preview;
  if (!links[0]) return;
  const { url } = links[0];
  const subject = links.length > 1 ? countOf(links.length, 'link') : nameInLink(url).slice(0, 80) || 'a file';
  const hosts = links.every((link) => new URL(link.url).host === new URL(url).host) ? ` from ${new URL(url).host}` : '';
  showToast({
    tone: 'offer',
    text: `Download ${subject}${hosts}?`,
    action: { label: 'Review…', run: () => review([list]) },
  });
}

/** Links that come by way of the desktop: the menu's import, and offers. Neither starts anything. */
export function useIncomingLinks(): void {
  const client = useClient();
  useBridgeEvent('menu', (action) => action === 'import' && importFromMenu(client));
  useBridgeEvent('browserOffer', showBrowserOffer);
  useBridgeEvent('offer', ({ text }) => void toastingFailure(() => offer(client, text)));
}
