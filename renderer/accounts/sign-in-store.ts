import { create } from 'zustand';
import type { AccountView } from '../../common/accounts.ts';
import type { Outcome } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';
import type { Client } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';
import { closeDialog, useDialog } from '../state/dialog-store.ts';
import { isDesktop } from '../ui/platform.ts';

/** `url` is for a browser, where the user has to open it. */
type Attempt = { step: 'idle' } | { step: 'waiting'; url?: string } | { step: 'failed'; message: string };

/** Outlives the dialog that started it, as the page in the browser does. */
export const useSignIn = create<Attempt>(() => ({ step: 'idle' }));

const GOOGLE = { provider: 'google' } as const;
let latest = 0;

async function throughLink(client: Client, isCurrent: () => boolean): Promise<Outcome<AccountView>> {
  const begun = await client.call('beginSignIn', GOOGLE);
  if (!begun.ok) return begun;
  if (isCurrent()) useSignIn.setState({ step: 'waiting', url: begun.data.url }, true);
  return client.call('finishSignIn', {});
}

export async function signIn(client: Client): Promise<void> {
  const attempt = ++latest;
  const isCurrent = (): boolean => attempt === latest;
  useSignIn.setState({ step: 'waiting' }, true);
  const outcome = await (isDesktop ? client.call('signIn', GOOGLE) : throughLink(client, isCurrent));
  if (!isCurrent()) return;
  if (!outcome.ok) return useSignIn.setState({ step: 'failed', message: translate(outcome.error) }, true);
  useSignIn.setState({ step: 'idle' }, true);
  const { kind } = useDialog.getState();
  // The Drive browser shows the result itself, and a toast would cover its buttons.
  if (kind === 'drive') return;
  if (kind === 'sign-in') closeDialog();
  showToast({ tone: 'success', text: t`Signed in as ${plainText(outcome.data.email || outcome.data.name)}.` });
}

export function cancelSignIn(client: Client): void {
  latest++;
  useSignIn.setState({ step: 'idle' }, true);
  void client.run('cancelSignIn', {});
}
