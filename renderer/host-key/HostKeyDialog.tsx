import { type ReactNode, useState } from 'react';
import type { Remedy } from '../../common/errors.ts';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Modal } from '../ui/Modal.tsx';
import { Subject } from '../ui/Subject.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import './host-key.css';

type Props = Omit<Extract<Remedy, { action: 'trust-host-key' }>, 'action'>;

export function HostKeyDialog({ site, keyType, fingerprint }: Props): ReactNode {
  const client = useClient();
  const [busy, setBusy] = useState(false);
  const { error, setError, isShown } = useFieldError();

  async function trust(): Promise<void> {
    setBusy(true);
    const trusted = await client.call('trustHostKey', { site, fingerprint });
    setBusy(false);
    if (!trusted.ok) setError(translate(trusted.error));
    else if (isShown()) closeDialog();
  }

  return (
    <Modal
      title={t`Trust this server?`}
      description={
        <>
          <Subject name={site.replace('sftp://', '')} />
          {t`This computer has not seen its key before, so no login has been sent. Compare the fingerprint with the one that the server’s owner gave you.`}
        </>
      }
      onClose={closeDialog}
      footer={
        <>
          <Button onClick={closeDialog}>{t`Cancel`}</Button>
          <Button variant="primary" disabled={busy} onClick={trust}>
            {busy ? t`Checking…` : t`Trust and continue`}
          </Button>
        </>
      }
    >
      <dl className="host-key">
        <dt>{t`Fingerprint (${keyType})`}</dt>
        <dd dir="ltr">{fingerprint}</dd>
      </dl>
      <p className="host-key-note">{t`The key will be added to ~/.ssh/known_hosts, which ssh uses too.`}</p>
      {error && (
        <p className="host-key-error" role="alert">
          {error}
        </p>
      )}
    </Modal>
  );
}
