import type { ReactNode } from 'react';
import { type MessageValue, msg } from '../../common/message.ts';
import { t } from '../language/t.ts';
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
  const ended: MessageValue[] = view?.accounts.filter(({ needsSignIn }) => needsSignIn).map(({ email }) => email) ?? [];
  return (
    <Modal
      title={t`Sign in to Google`}
      description={
        ended.length > 0
          ? t`Use ${ended.reduce((some, email) => msg`${some} or ${email}`)}. Downloads that need it then continue.`
          : t`Use an account that has access. Downloads that need it then continue.`
      }
      onClose={closeDialog}
      footer={<Button onClick={closeDialog}>{t`Not now`}</Button>}
    >
      {failure && <ErrorText text={failure} />}
      {view && (view.googleClient ? <SignIn /> : <ClientSettings googleClient={null} />)}
    </Modal>
  );
}
