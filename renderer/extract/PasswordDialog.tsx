import { type ReactNode, useState } from 'react';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Subject } from '../ui/Subject.tsx';
import { useFieldError } from '../ui/use-field-error.ts';

/** Closes as extracting begins, because some formats show a wrong password only at their end. */
export function PasswordDialog({ id, name }: { id: string; name: string }): ReactNode {
  const client = useClient();
  const [password, setPassword] = useState('');
  const { error, setError, isShown } = useFieldError();

  async function submit(): Promise<void> {
    const started = await client.call('extract', { id, password });
    if (!started.ok) setError(translate(started.error));
    else if (isShown()) closeDialog();
  }

  return (
    <Modal
      title={t`Enter the archive's password`}
      description={
        <>
          <Subject name={name} />
          {t`The password is used once, and is not saved.`}
        </>
      }
      onClose={closeDialog}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={closeDialog}>{t`Cancel`}</Button>
          <Button type="submit" variant="primary" disabled={password === ''}>
            {t`Extract`}
          </Button>
        </>
      }
    >
      <Field label={t`Password`} error={error}>
        {(control) => (
          <input
            {...control}
            type="password"
            autoComplete="off"
            value={password}
            onChange={(event) => setPassword(event.target.value)}
          />
        )}
      </Field>
    </Modal>
  );
}
