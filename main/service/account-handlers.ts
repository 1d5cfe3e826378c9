import type { AccountView } from '../../common/accounts.ts';
import type { Handlers } from '../../common/contract.ts';
import { SluiceError } from '../../common/errors.ts';
import { count, msg } from '../../common/message.ts';
import { systemClock } from '../net/clock.ts';
import type { Accounts } from '../providers/accounts/accounts.ts';
import { parseClientFile } from '../providers/google/oauth/client-file.ts';
import type { ProviderContext } from '../providers/provider.ts';
import { providerCall } from '../providers/provider-call.ts';
import type { Queue } from '../queue/queue.ts';

const SIGN_IN_MINUTES = 5;
/** Someone is watching a spinner. */
const BROWSE_TIMING = { clock: systemClock, giveUpMs: 15_000, longestSilenceMs: 15_000, isOnline: () => true };

type Names =
  'accounts' | 'setGoogleClient' | 'beginSignIn' | 'finishSignIn' | 'cancelSignIn' | 'signOut' | 'browseDrive';
export type AccountHandlers = Handlers<Names>;

export function continueAfterSignIn(queue: Queue): void {
  const stuck = queue
    .records()
    .filter(({ problem }) => problem?.code === 'sign-in-needed' || problem?.code === 'private-file');
  queue.resume(stuck);
  queue.retry(stuck);
}

export function accountHandlers(
  accounts: Accounts,
  context: ProviderContext,
  onSignedIn: () => void = () => {},
): AccountHandlers {
  let pending: { stop: AbortController; done?: Promise<AccountView> } | undefined;
  const cancelSignIn = (): void =>
    pending?.stop.abort(new SluiceError('sign-in-failed', msg`The sign-in was cancelled.`));

  return {
    accounts: () => accounts.view(),
    setGoogleClient: ({ client }) =>
      accounts.setClient(client && 'json' in client ? parseClientFile(client.json) : (client ?? undefined)),
    async beginSignIn({ provider }) {
      cancelSignIn();
      const attempt: typeof pending = { stop: new AbortController() };
      pending = attempt;
      const { url, done } = await accounts.signIn(provider, attempt.stop.signal);
      const late = new SluiceError(
        'sign-in-failed',
        msg`The sign-in was not finished within ${count(SIGN_IN_MINUTES, 'minute')}. Try again.`,
      );
      const timer = setTimeout(() => attempt.stop.abort(late), SIGN_IN_MINUTES * 60_000);
      attempt.done = done.finally(() => clearTimeout(timer));
      // `finishSignIn` reports a failure, if anyone asks.
      attempt.done.then(onSignedIn, () => {});
      return { url };
    },
    finishSignIn() {
      if (!pending?.done) throw new SluiceError('wrong-state', msg`No sign-in has been started.`);
      return pending.done;
    },
    cancelSignIn,
    signOut: async ({ account }) => ({ isRevoked: await accounts.signOut(account) }),
    async browseDrive(query) {
      const { browseDrive } = await import('../providers/google/provider.ts');
      return browseDrive(context, query, providerCall(BROWSE_TIMING, new AbortController().signal));
    },
  };
}
