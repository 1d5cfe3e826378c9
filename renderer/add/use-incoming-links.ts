import { flushSync } from 'react-dom';
import type { Link } from '../../common/downloads.ts';
import { type Client, useClient } from '../bridge/client.ts';
import { useBridgeEvent } from '../bridge/events.ts';
import { count, t } from '../language/t.ts';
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

function questionFor(url: string, links: Link[]): string {
  const { host } = new URL(url);
  if (links.length === 1) {
    const name = nameInLink(url).slice(0, 80);
    return name ? t`Download ${name} from ${host}?` : t`Download a file from ${host}?`;
  }
  return links.every((link) => new URL(link.url).host === host)
    ? t`Download ${count(links.length, 'link')} from ${host}?`
    : t`Download ${count(links.length, 'link')}?`;
}

async function offer(client: Client, text: string): Promise<void> {
  const list = await readText(client, t`Offered links`, text);
  const { links } = list.preview;
  if (!links[0]) return;

  showToast({
    tone: 'offer',
    text: questionFor(links[0].url, links),
    action: { label: t`Review…`, run: () => review([list]) },
  });
}

/** Links that come by way of the desktop: the menu's import, and offers. Neither starts anything. */
export function useIncomingLinks(): void {
  const client = useClient();
  useBridgeEvent('menu', (action) => action === 'import' && importFromMenu(client));
  useBridgeEvent('browserOffer', showBrowserOffer);
  useBridgeEvent('offer', ({ text }) => void toastingFailure(() => offer(client, text)));
}
