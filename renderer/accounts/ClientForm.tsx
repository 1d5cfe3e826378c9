import { FileKey } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import type { CommandInput } from '../../common/contract.ts';
import { useClient } from '../bridge/client.ts';
import { t, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText, Field } from '../ui/Field.tsx';
import './accounts.css';

const MOST_FILE_BYTES = 65_536;

/** Takes the user's own OAuth client. The secret leaves the page with the form. */
export function ClientForm({ onDone }: { onDone?(): void }): ReactNode {
  const client = useClient();
  const chooser = useRef<HTMLInputElement>(null);
  const [id, setId] = useState('');
  const [secret, setSecret] = useState('');
  const [error, setError] = useState<string | null>(null);

  async function save(input: CommandInput<'setGoogleClient'>): Promise<void> {
    const saved = await client.call('setGoogleClient', input);
    setError(saved.ok ? null : translate(saved.error));
    if (saved.ok) onDone?.();
  }
  function saveTyped(): void {
    if (id.trim() && secret.trim()) void save({ client: { id, secret } });
    else setError(t`Enter both the client ID and its secret.`);
  }
  async function saveFile(file: File): Promise<void> {
    if (file.size > MOST_FILE_BYTES) return setError(t`That file is too large to be Google’s credentials JSON.`);
    const json = await file.text().catch(() => null);
    if (json === null) setError(t`That file could not be read.`);
    else await save({ client: { json } });
  }
  const onKeyDown = ({ key }: KeyboardEvent): unknown => key === 'Enter' && saveTyped();

  return (
    <div className="client-form">
      <ol className="account-note prose">
        <li>{t`At console.cloud.google.com, make a project and enable the Google Drive API.`}</li>
        <li>{t`Set up its consent screen, with yourself as a test user.`}</li>
        <li>{t`Create an OAuth client of the type “Desktop app”, and download its JSON.`}</li>
      </ol>
      <div className="field-pair">
        <Field label={t`Client ID`}>
          {(control) => (
            <input {...control} value={id} onChange={({ target }) => setId(target.value)} onKeyDown={onKeyDown} />
          )}
        </Field>
        <Field label={t`Client secret`}>
          {(control) => (
            <input
              {...control}
              type="password"
              autoComplete="off"
              value={secret}
              onChange={({ target }) => setSecret(target.value)}
              onKeyDown={onKeyDown}
            />
          )}
        </Field>
      </div>
      <div className="account-buttons">
        <Button onClick={saveTyped}>{t`Save client`}</Button>
        <Button icon={FileKey} onClick={() => chooser.current?.click()}>
          {t`Use credentials JSON…`}
        </Button>
        {onDone && (
          <Button variant="quiet" onClick={onDone}>
            {t`Keep the current one`}
          </Button>
        )}
      </div>
      <input
        ref={chooser}
        hidden
        type="file"
        accept=".json,application/json"
        onChange={({ target }) => {
          if (target.files?.[0]) void saveFile(target.files[0]);
          target.value = '';
        }}
      />
      {error && <ErrorText text={error} />}
    </div>
  );
}
