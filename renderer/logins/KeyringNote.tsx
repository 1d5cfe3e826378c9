import { KeyRound } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { useService } from '../state/service-store.ts';

const SECRET_STORAGE = {
  keyring: t`Passwords, cookies and tokens are encrypted with the system keyring as they are saved.`,
  file: t`No system keyring can be used, so passwords, cookies and tokens are kept unencrypted, in a file that only your account can read.`,
};

export function KeyringNote(): ReactNode {
  const secretStorage = useService((state) => state.secretStorage);
  return (
    <p className="settings-secrets">
      <KeyRound size={16} />
      {SECRET_STORAGE[secretStorage]}
    </p>
  );
}
