import { UserRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { AccountView } from '../../common/accounts.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';
import { Button } from '../ui/Button.tsx';
import { signIn } from './sign-in-store.ts';

export function AccountRow({ account }: { account: AccountView }): ReactNode {
  const client = useClient();
  const [isLeaving, setLeaving] = useState(false);
  const email = plainText(account.email);

  async function signOut(): Promise<void> {
    setLeaving(true);
    const outcome = await client.run('signOut', { account: account.id });
    setLeaving(false);
    if (!outcome.ok) return;

    showToast(
      outcome.data.isRevoked
        ? { tone: 'success', text: t`Signed out of ${email}.` }
        : {
            tone: 'warning',
            text: t`Signed out of ${email} here, but Google did not confirm it. Remove Sluice’s access at myaccount.google.com/permissions.`,
          },
    );
  }

  return (
    <li className="account">
      <span className="account-icon">
        <UserRound size={18} />
      </span>
      <div className="account-text">
        <bdi className="truncate">{plainText(account.name)}</bdi>
        <p className="account-note prose">
          <bdi>{email}</bdi>
        </p>
        {account.needsSignIn && <p className="account-warning">{t`Google has ended this sign-in.`}</p>}
      </div>
      <div className="account-buttons">
        {account.needsSignIn && (
          <Button variant="primary" onClick={() => signIn(client)}>
            {t`Sign in again`}
          </Button>
        )}
        <Button aria-label={t`Sign out of ${email}`} disabled={isLeaving} onClick={signOut}>
          {t`Sign out`}
        </Button>
      </div>
    </li>
  );
}
