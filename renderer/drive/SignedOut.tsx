import { Cloud, KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AccountView } from '../../common/accounts.ts';
import { plainText } from '../../common/format.ts';
import { ClientSettings } from '../accounts/ClientSettings.tsx';
import { SignIn } from '../accounts/SignIn.tsx';
import { t } from '../language/t.ts';
import { Placeholder } from '../ui/Placeholder.tsx';

export function SignedOut({ hasClient, ended }: { hasClient: boolean; ended?: AccountView }): ReactNode {
  if (!hasClient) {
    return (
      <div className="drive-setup">
        <ClientSettings googleClient={null} />
        <p className="account-note">{t`Public Drive links need none of this: paste them into the window.`}</p>
      </div>
    );
  }
  if (ended) {
    const text = t`Google has ended the sign-in of ${plainText(ended.email)}. Nothing is lost.`;
    return (
      <Placeholder icon={KeyRound} title={t`Sign in again`} text={text}>
        <SignIn />
      </Placeholder>
    );
  }
  return (
    <Placeholder
      icon={Cloud}
      title={t`Sign in to see your Drive`}
      text={t`Sluice asks only to read your files. Public links work without signing in.`}
    >
      <SignIn />
    </Placeholder>
  );
}
