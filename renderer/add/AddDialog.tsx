import { FileUp } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import type { LinkPreview } from '../../common/downloads.ts';
import { SluiceError, toOutcome, unwrap } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { useClient } from '../bridge/client.ts';
import { count, t, translate } from '../language/t.ts';
import { UnusableLines } from '../messages/UnusableLines.tsx';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Choice.tsx';
import { ErrorText, Field } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import { AddOptionFields } from './AddOptionFields.tsx';
import { EMPTY_FORM, optionsOf } from './add-form.ts';
import { addReading } from './add-lists.ts';
import { DraftLists } from './DraftLists.tsx';
import { clearDraft, type LinkList, setDraftText, useDraft } from './draft-store.ts';
import { importFiles } from './import-files.ts';
import { LinkPreviewList } from './LinkPreviewList.tsx';
import { mergePreviews, withoutDuplicates } from './merge-previews.ts';
import { useReading } from './use-reading.ts';
import './add.css';

function summarise({ links, unusable, guessedLine }: LinkPreview): string {
  const found = links.length === 0 ? t`No links found.` : t`${count(links.length, 'link')} found.`;
  const lost = unusable.length > 0 && t`${count(unusable.length, 'line')} cannot be used.`;
  const guess =
    guessedLine && t`Line ${guessedLine} was read as Windows-1252; if its letters are wrong, save the list as UTF-8.`;
  return [found, lost, guess].filter(Boolean).join(' ');
}

const previewOf = (typed: LinkPreview | null, lists: LinkList[]): LinkPreview =>
  mergePreviews([...(typed ? [typed] : []), ...lists.map((list) => list.preview)]);

function close(): void {
  clearDraft();
  closeDialog();
}

export function AddDialog({ defaultDir }: { defaultDir: string }): ReactNode {
  const client = useClient();
  const { text, lists } = useDraft();
  const reading = useReading(text);
  const preview = useMemo(() => previewOf(reading?.ok ? reading.data : null, lists), [reading, lists]);
  const [form, setForm] = useState(EMPTY_FORM);
  const [paused, setPaused] = useState(false);
  const [skipsDuplicates, setSkipsDuplicates] = useState(true);
  const [busy, setBusy] = useState(false);
  const { error, setError, isShown } = useFieldError();
  const duplicates = preview.duplicates.length;

  /** Reads the text afresh, since the preview may be a keystroke behind. */
  async function add(): Promise<void> {
    const all = previewOf(text.trim() ? unwrap(await client.call('readLinks', { text })) : null, lists);
    const links = skipsDuplicates ? withoutDuplicates(all) : all.links;
    if (all.links.length === 0)
      throw new SluiceError('invalid-input', msg`Enter at least one link, such as https://example.com/file.zip.`);
    if (links.length === 0)
      throw new SluiceError('invalid-input', msg`Already in the list. Stop skipping duplicates to download again.`);
    await addReading(client, { links, unusable: [] }, { ...optionsOf(form, links.length), paused });
  }

  async function submit(): Promise<void> {
    if (busy) return;
    setBusy(true);
    const added = await toOutcome(add);
    setBusy(false);
    if (!added.ok) setError(translate(added.error));
    else if (isShown()) close();
  }

  return (
    <Modal
      title={t`Add links`}
      description={t`Nothing is requested until you add them.`}
      onClose={close}
      onSubmit={submit}
      footer={
        <>
          {error && <ErrorText text={error} />}
          <Checkbox label={t`Start paused`} value={paused} onChange={setPaused} />
          <Button onClick={close}>{t`Cancel`}</Button>
          <Button type="submit" variant="primary" disabled={text.trim() === '' && lists.length === 0}>
            {busy ? t`Adding…` : t`Add`}
          </Button>
        </>
      }
    >
      <div className="add-links">
        <Field
          label={t`Links`}
          hint={reading || lists.length > 0 ? summarise(preview) : t`Links, text with links in it, or a cURL command.`}
          error={reading?.ok === false ? translate(reading.error) : null}
        >
          {(control) => (
            <textarea
              {...control}
              dir="ltr"
              data-takes-links
              placeholder={'https://example.com/file.zip\nhttps://example.com/part[01-20].zip'}
              value={text}
              onChange={(event) => setDraftText(event.target.value)}
            />
          )}
        </Field>
        <Button variant="quiet" icon={FileUp} data-imports onClick={() => importFiles(client)}>
          {t`Import file…`}
        </Button>
      </div>
      <DraftLists />
      <LinkPreviewList preview={preview} skipsDuplicates={skipsDuplicates} name={form.name.trim()} />
      {duplicates > 0 && (
        <Checkbox
          label={t`Skip ${count(duplicates, 'duplicate')}`}
          value={skipsDuplicates}
          onChange={setSkipsDuplicates}
        />
      )}
      <UnusableLines lines={preview.unusable} />
      <AddOptionFields
        form={form}
        defaultDir={defaultDir}
        several={preview.links.length - (skipsDuplicates ? duplicates : 0) > 1}
        onChange={setForm}
      />
    </Modal>
  );
}
