import { useEffect } from 'react';
import { create } from 'zustand';
import type { AccountsView } from '../../common/accounts.ts';
import { useClient } from '../bridge/client.ts';
import { translate } from '../language/t.ts';

interface Accounts {
  /** Null until the service has answered. */
  view: AccountsView | null;
  failure: string | null;
}

const useStore = create<Accounts>(() => ({ view: null, failure: null }));

/** Follows the accounts for as long as the caller is shown. */
export function useAccounts(): Accounts {
  const client = useClient();
  useEffect(() => {
    let isSuperseded = false;
    const unsubscribe = client.subscribe((event) => {
      if (event.type !== 'accounts') return;
      isSuperseded = true;
      useStore.setState({ view: event.payload, failure: null });
    });
    void client.call('accounts', {}).then((outcome) => {
      if (isSuperseded) return;
      useStore.setState(outcome.ok ? { view: outcome.data, failure: null } : { failure: translate(outcome.error) });
    });
    return () => {
      isSuperseded = true;
      unsubscribe();
    };
  }, [client]);
  return useStore();
}
