import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { type SectionProps, useSaveSettings } from '../settings/use-save-settings.ts';
import { SegmentsField } from '../ui/Choice.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { AccountRow } from './AccountRow.tsx';
import { useAccounts } from './accounts-store.ts';
import { ClientSettings } from './ClientSettings.tsx';
import { SignIn } from './SignIn.tsx';

const EXPORTS = { office: { label: 'Office' }, pdf: { label: 'PDF' } };

export function AccountSettings({ settings }: SectionProps): ReactNode {
  const { set } = useSaveSettings();
  const { view, failure } = useAccounts();
  const accounts = view?.accounts ?? [];
  return (
    <>
      {failure && <ErrorText text={failure} />}
      {accounts.length > 0 ? (
        <ul className="account-section" aria-label={t`Google accounts`}>
          {accounts.map((account) => (
            <AccountRow key={account.id} account={account} />
          ))}
        </ul>
      ) : (
        <p className="account-note">{t`Sign in to Google to search your Drive and download private files.`}</p>
      )}
      {view?.googleClient &&
        (accounts.length > 0 ? <SignIn label={t`Add another account`} variant="plain" /> : <SignIn />)}
      <hr />
      {view && <ClientSettings googleClient={view.googleClient} />}
      <hr />
      <SegmentsField
        label={t`Save Google documents as`}
        hint={t`For Docs, Sheets and Slides.`}
        options={EXPORTS}
        value={settings.googleExport}
        onChange={(googleExport) => set({ googleExport })}
      />
    </>
  );
}
