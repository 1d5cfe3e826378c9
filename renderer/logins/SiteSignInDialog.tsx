import { type ReactNode, useRef, useState } from 'react';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { useService } from '../state/service-store.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Choice.tsx';
import { Field } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Subject } from '../ui/Subject.tsx';
import { useFieldError } from '../ui/use-field-error.ts';

const UNENCRYPTED: Record<string, string> = {
  http: t`This site is not encrypted, so others on the network could read the password.`,
  ftp: t`Unless this server offers TLS, others on the network could read the password.`,
};

/** `id` is the download on which the login is tried first. */
export function SiteSignInDialog({ site, id }: { site: string; id: string }): ReactNode {
  const client = useClient();
  const hasKeyring = useService((state) => state.secretStorage === 'keyring');
  const link = useService((state) => state.rows.get(id)?.url);
  const [user, setUser] = useState('');
  const [password, setPassword] = useState('');
  const [remember, setRemember] = useState(false);
  const [busy, setBusy] = useState(false);
  const passwordInput = useRef<HTMLInputElement>(null);
  const { error, setError, isShown } = useFieldError();
  const linkHost = link?.split('/')[2];

  async function submit(): Promise<void> {
    setBusy(true);
    setError(null);
    const outcome = await client.call('signInToSite', { site, user: user.trim(), password, remember, id });
    setBusy(false);
    if (!outcome.ok) {
      setError(translate(outcome.error));
      passwordInput.current?.focus();
      passwordInput.current?.select();
    } else if (isShown()) closeDialog();
  }

  return (
    <Modal
      title={t`Sign in`}
      description={
        <>
          <Subject name={site} />
          {linkHost && linkHost !== site.split('/')[2]
            ? t`The link at ${plainText(linkHost)} led to this other site. Sign in only if you trust it.`
            : t`Every download that waits for this site then continues.`}
        </>
      }
      onClose={closeDialog}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={closeDialog}>{t`Cancel`}</Button>
          <Button type="submit" variant="primary" disabled={busy || (user.trim() === '' && password === '')}>
            {busy ? t`Signing in…` : t`Sign in`}
          </Button>
        </>
      }
    >
      <Field label={t`User name`}>
        {(control) => (
          <input
            {...control}
            autoComplete="off"
            autoCapitalize="none"
            dir="auto"
            value={user}
            onChange={(event) => setUser(event.target.value)}
          />
        )}
      </Field>
      <Field label={t`Password`} hint={UNENCRYPTED[site.split(':')[0] ?? '']} error={error}>
        {(control) => (
          <input
            {...control}
            ref={passwordInput}
            type="password"
            autoComplete="off"
            value={password}
            onChange={(event) => setPassword(event.target.value)}
          />
        )}
      </Field>
      <Checkbox
        label={hasKeyring ? t`Remember this login` : t`Remember this login (unencrypted, as there is no keyring)`}
        value={remember}
        onChange={setRemember}
      />
    </Modal>
  );
}
