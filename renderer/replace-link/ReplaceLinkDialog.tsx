import { type ReactNode, useState } from 'react';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Field } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Subject } from '../ui/Subject.tsx';
import { useFieldError } from '../ui/use-field-error.ts';

export function ReplaceLinkDialog({ id, name }: { id: string; name: string }): ReactNode {
  const client = useClient();
  const [url, setUrl] = useState('');
  const [busy, setBusy] = useState(false);
  const { error, setError, isShown } = useFieldError();

  async function submit(): Promise<void> {
    setBusy(true);
    const replaced = await client.call('replaceLink', { id, url: url.trim() });
    setBusy(false);
    if (!replaced.ok) setError(translate(replaced.error));
    else if (isShown()) closeDialog();
  }

  return (
    <Modal
      title={t`Replace link`}
      description={
        <>
          <Subject name={name} />
          {t`The download continues where it stopped, if the new link gives the same file.`}
        </>
      }
      onClose={closeDialog}
      onSubmit={submit}
      footer={
        <>
          <Button onClick={closeDialog}>{t`Cancel`}</Button>
          <Button type="submit" variant="primary" disabled={busy || url.trim() === ''}>
            {busy ? t`Checking…` : t`Continue`}
          </Button>
        </>
      }
    >
      <Field label={t`New link`} error={error}>
        {(control) => (
          <input
            {...control}
            dir="ltr"
            placeholder="https://"
            value={url}
            onChange={(event) => setUrl(event.target.value)}
          />
        )}
      </Field>
    </Modal>
  );
}
