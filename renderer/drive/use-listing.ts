import { useCallback, useEffect, useRef, useState } from 'react';
import type { DrivePage } from '../../common/accounts.ts';
import type { Problem } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';
import type { Place } from './places.ts';

interface Listing extends DrivePage {
  isLoading: boolean;
  problem: Problem | null;
}

/** The pages of one place so far; key the caller by account and place. `loadMore` also repeats a page that failed. */
export function useListing(account: string, place: Place): Listing & { loadMore(): void } {
  const client = useClient();
  const [listing, setListing] = useState<Listing>({ items: [], next: null, isLoading: true, problem: null });
  const [query] = useState({ account, place });
  const isAsking = useRef(false);

  const load = useCallback(
    async (page: string | null) => {
      if (isAsking.current) return;
      isAsking.current = true;
      setListing((before) => ({ ...before, isLoading: true, problem: null }));
      const outcome = await client.call('browseDrive', page === null ? query : { ...query, page });
      isAsking.current = false;
      setListing((before) => {
        if (!outcome.ok) return { ...before, isLoading: false, problem: outcome.error };
        // A file can come twice when the folder changes between pages.
        const items = new Map([...before.items, ...outcome.data.items].map((item) => [item.id, item]));
        return { items: [...items.values()], next: outcome.data.next, isLoading: false, problem: null };
      });
    },
    [client, query],
  );
  useEffect(() => void load(null), [load]);
  return { ...listing, loadMore: () => void load(listing.next) };
}
