import { KeyRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { t, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Choice.tsx';
import { Field } from '../ui/Field.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { request } from './request.ts';

export function Login(): ReactNode {
  const [token, setToken] = useState('');
  const [remember, setRemember] = useState(false);
  const [error, setError] = useState<string | null>(null);

  async function logIn(): Promise<void> {
    const outcome = await request('/login', { token: token.trim(), remember });
    if (outcome.ok) location.reload();
    else setError(translate(outcome.error));
  }

  return (
    <main className="login">
      <Placeholder
        icon={KeyRound}
        title={t`Log in to Sluice`}
        text={t`The token is shown when the server starts, and in the desktop app's settings.`}
      >
        <form
          onSubmit={(event) => {
            event.preventDefault();
            void logIn();
          }}
        >
          <Field label={t`Token`} error={error}>
            {(control) => (
              <input
                {...control}
                type="password"
                dir="ltr"
                autoComplete="current-password"
                required
                value={token}
                onChange={(event) => setToken(event.target.value)}
              />
            )}
          </Field>
          <Checkbox label={t`Remember me for 30 days`} value={remember} onChange={setRemember} />
          <Button type="submit" variant="primary">
            {t`Log in`}
          </Button>
        </form>
      </Placeholder>
    </main>
  );
}
