import { type KeyboardEvent, type ReactNode, useState } from 'react';
import type { LinkReading } from '../../common/downloads.ts';
import { countOf } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { UnusableLines } from '../messages/UnusableLines.tsx';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText, Field } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { type AddForm, AddOptionFields } from './AddOptionFields.tsx';
import { addReading } from './add-text.ts';
import { setDraft, useDraft } from './draft-store.ts';
import { useReading } from './use-reading.ts';
import './add.css';

function summarise({ links, unusable }: LinkReading): string {
  const found = `${links.length === 0 ? 'No links' : countOf(links.length, 'link')} found.`;
  return unusable.length === 0 ? found : `${found} ${countOf(unusable.length, 'line')} cannot be used.`;
}

function close(): void {
  setDraft('');
  closeDialog();
}

export function AddDialog({ defaultDir }: { defaultDir: string }): ReactNode {
  const client = useClient();
  const text = useDraft((draft) => draft.text);
  const preview = useReading(text);
  const [form, setForm] = useState<AddForm>({ dir: defaultDir, name: '', checksum: '' });
  const [paused, setPaused] = useState(false);
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<string | null>(null);

  /** Reads the text afresh, since the preview may be a keystroke behind. Returns what went wrong. */
  async function add(): Promise<string | null> {
    const reading = await client.call('readLinks', { text });
    if (!reading.ok) return reading.error.message;
    const { length } = reading.data.links;
    if (length === 0) return 'Enter at least one link, such as https://example.com/file.zip.';
    const given = (value: string): string | undefined => value.trim() || undefined;
    const single = length === 1 ? { name: given(form.name), checksum: given(form.checksum) } : {};
    const added = await addReading(client, reading.data, { ...single, dir: given(form.dir), paused });
    return added.ok ? null : added.error.message;
  }

  async function submit(): Promise<void> {
    if (busy) return;
    setBusy(true);
    const failure = await add();
    setBusy(false);
    setError(failure);
    if (!failure) close();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) void submit();
  }

  return (
    <Modal
      title="Add links"
      description="Nothing is requested until you add them."
      onClose={close}
      onSubmit={submit}
      footer={
        <>
          <label className="add-paused">
            <input type="checkbox" checked={paused} onChange={(event) => setPaused(event.target.checked)} />
            Start paused
          </label>
          <Button onClick={close}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={text.trim() === ''}>
            Add
          </Button>
        </>
      }
    >
      <Field
        label="Links"
        hint={preview?.ok ? summarise(preview.data) : 'One on each line.'}
        error={preview?.ok === false ? preview.error.message : null}
      >
        {(control) => (
          <textarea
            {...control}
            placeholder="https://example.com/file.zip"
            value={text}
            onChange={(event) => setDraft(event.target.value)}
            onKeyDown={onKeyDown}
          />
        )}
      </Field>
      {preview?.ok && <UnusableLines lines={preview.data.unusable} />}
      <AddOptionFields
        form={form}
        defaultDir={defaultDir}
        several={!!preview?.ok && preview.data.links.length > 1}
        onChange={setForm}
      />
      {error && <ErrorText text={error} />}
    </Modal>
  );
}
