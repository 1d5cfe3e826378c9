import type { ReactNode } from 'react';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { useAccounts } from './accounts-store.ts';
import { ClientSettings } from './ClientSettings.tsx';
import { SignIn } from './SignIn.tsx';

/** For a download that needs an account. It closes when the sign-in succeeds. */
export function SignInDialog(): ReactNode {
  const { view, failure } = useAccounts();
  const ended = view?.accounts.filter(({ needsSignIn }) => needsSignIn).map(({ email }) => email) ?? [];
  return (
    <Modal
      title="Sign in to Google"
      description={`Use ${ended.join(' or ') || 'an account that has access'}. Downloads that need it then continue.`}
      onClose={closeDialog}
      footer={<Button onClick={closeDialog}>Not now</Button>}
    >
      {failure && <ErrorText text={failure} />}
      {view && (view.googleClient ? <SignIn /> : <ClientSettings googleClient={null} />)}
    </Modal>
  );
}
