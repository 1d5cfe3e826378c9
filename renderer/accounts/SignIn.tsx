import { LoaderCircle, LogIn } from 'lucide-react';
import type { ReactNode } from 'react';
import { useClient } from '../bridge/client.ts';
import { rich, t } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { cancelSignIn, signIn, useSignIn } from './sign-in-store.ts';
import './accounts.css';

function SignInLink({ url }: { url: string }): ReactNode {
  const link = <a href={url} target="_blank" rel="noreferrer">{t`Open Google’s sign-in page`}</a>;
  return (
    <p className="account-note">{rich`${link}. It works only in a browser on the server’s own computer. Otherwise stop the server and run ${<code>sluice login google</code>} there.`}</p>
  );
}

interface SignInProps {
  label?: string;
  variant?: 'primary' | 'plain';
}

/** One button starts and cancels, so that the focus stays on it. */
export function SignIn({ label = t`Sign in with Google`, variant = 'primary' }: SignInProps): ReactNode {
  const client = useClient();
  const attempt = useSignIn();
  const isWaiting = attempt.step === 'waiting';
  return (
    <div className="sign-in">
      <span role="status">
        {isWaiting && (
          <>
            <LoaderCircle className="spinner" size={16} /> {t`Waiting for your browser…`}
          </>
        )}
      </span>
      <Button
        variant={isWaiting ? 'plain' : variant}
        icon={isWaiting ? undefined : LogIn}
        onClick={() => (isWaiting ? cancelSignIn(client) : signIn(client))}
      >
        {isWaiting ? t`Cancel` : label}
      </Button>
      {isWaiting && attempt.url && <SignInLink url={attempt.url} />}
      {attempt.step === 'failed' && <ErrorText text={attempt.message} />}
    </div>
  );
}
