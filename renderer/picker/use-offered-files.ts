import { useEffect, useState } from 'react';
import type { OfferedFile } from '../../common/commands/offers.ts';
import type { OfferKind } from '../../common/downloads.ts';
import type { Problem } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';
import type { PickerItem } from './filter.ts';
import { linkItem } from './link-items.ts';

interface Offered {
  items: PickerItem[];
  state: 'listing' | 'done' | 'stopped';
  problem: Problem | null;
}

const START: Offered = { items: [], state: 'listing', problem: null };

function itemOf({ id, title, size }: OfferedFile, kind: OfferKind, site: string): PickerItem {
  if (kind === 'page') return linkItem(id, title, site);
  if (kind === 'feed') return { ...linkItem(id, undefined, site), ...(title && { name: title }), size };
  const cut = id.lastIndexOf('/') + 1;
  return { id, name: id.slice(cut), folder: id.slice(0, cut), size };
}

/** A waiting download's files, as its listing arrives. */
export function useOfferedFiles(
  id: string,
  kind: OfferKind,
  site: string,
): Offered & { stop(): void; restart(): void } {
  const client = useClient();
  const [offered, setOffered] = useState(START);
  const isListing = offered.state === 'listing';

  useEffect(() => {
    if (!isListing) return;
    let isWanted = true;
    async function follow(): Promise<void> {
      for (let items: PickerItem[] = [], isDone = false; !isDone; ) {
        const outcome = await client.call('offeredFiles', { id, from: items.length });
        if (!isWanted) return;
        const answer = outcome.ok ? outcome.data : { files: [], isDone: true, problem: outcome.error };
        if (answer.files.length > 0) items = items.concat(answer.files.map((file) => itemOf(file, kind, site)));
        isDone = answer.isDone;
        setOffered({ items, state: isDone ? 'done' : 'listing', problem: answer.problem });
      }
    }
    void follow();
    return () => {
      isWanted = false;
      void client.call('stopListing', { id });
    };
  }, [client, id, kind, site, isListing]);

  return {
    ...offered,
    stop: () => setOffered((before) => ({ ...before, state: 'stopped' })),
    restart: () => setOffered(START),
  };
}
