import { type ReactNode, useState } from 'react';
import type { AccountsView } from '../../common/accounts.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { ClientForm } from './ClientForm.tsx';

export function ClientSettings({ googleClient }: Pick<AccountsView, 'googleClient'>): ReactNode {
  const client = useClient();
  const [isChanging, setChanging] = useState(false);
  if (!googleClient || isChanging) {
    return (
      <section className="account-section">
        <h3>{t`Signing in needs your own OAuth client`}</h3>
        <ClientForm onDone={googleClient ? () => setChanging(false) : undefined} />
      </section>
    );
  }
  const isSaved = googleClient.from === 'settings';
  return (
    <section className="account">
      <div className="account-text">
        <h3>{isSaved ? t`OAuth client` : t`OAuth client, from the environment`}</h3>
        <p className="account-note prose">
          <bdi>{plainText(googleClient.id)}</bdi>
        </p>
      </div>
      <Button onClick={() => setChanging(true)}>{t`Change…`}</Button>
      {isSaved && <Button onClick={() => client.run('setGoogleClient', { client: null })}>{t`Forget`}</Button>}
    </section>
  );
}
