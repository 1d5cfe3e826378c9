import { type ReactNode, useMemo, useState } from 'react';
import type { BrowserOffer } from '../../common/contract.ts';
import { toOutcome, unwrap } from '../../common/errors.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { count, rich, t, translate } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';
import { linkItem, looksLikeFile } from '../picker/link-items.ts';
import { pickWhenOffered } from '../picker/offer-actions.ts';
import { Picker } from '../picker/Picker.tsx';
import { usePicker } from '../picker/use-picker.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { setFilter } from '../state/filter-store.ts';
import { Button } from '../ui/Button.tsx';
import { Checkbox } from '../ui/Choice.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import { AddOptionFields } from './AddOptionFields.tsx';
import { EMPTY_FORM, optionsOf } from './add-form.ts';
import './add.css';

/** The add dialog for links that the browser extension sent. */
export function OfferDialog({ offer, defaultDir }: { offer: BrowserOffer; defaultDir: string }): ReactNode {
  const client = useClient();
  const items = useMemo(() => offer.links.map(({ url, name }) => linkItem(url, name, offer.site)), [offer]);
  const picker = usePicker(items, items.length > 1 ? looksLikeFile : undefined);
  const [form, setForm] = useState(EMPTY_FORM);
  const [paused, setPaused] = useState(false);
  const [busy, setBusy] = useState(false);
  const { error, setError, isShown } = useFieldError();
  const links = picker.chosen.map(({ id }) => id);

  async function add(): Promise<void> {
    const input = { ...optionsOf(form, links.length), links, paused, detectsVideo: true, offersFiles: true };
    const { ids } = unwrap(await client.call('addOffered', { offer: offer.id, add: input }));
    if (ids.length === 1) pickWhenOffered(ids[0] as string);
    setFilter('all');
    showToast({ tone: 'success', text: t`Added ${count(ids.length, 'download')}.` });
  }

  async function submit(): Promise<void> {
    if (busy || links.length === 0) return;
    setBusy(true);
    const added = await toOutcome(add);
    setBusy(false);
    if (!added.ok) setError(translate(added.error));
    else if (isShown()) closeDialog();
  }

  return (
    <Modal
      title={t`Add links`}
      description={
        offer.site
          ? rich`From ${<bdi>{plainText(offer.site)}</bdi>}. Nothing is requested until you add them.`
          : t`From your browser. Nothing is requested until you add them.`
      }
      onClose={closeDialog}
      onSubmit={submit}
      footer={
        <>
          {error && <ErrorText text={error} />}
          <Checkbox label={t`Start paused`} value={paused} onChange={setPaused} />
          <Button onClick={closeDialog}>{t`Cancel`}</Button>
          <Button type="submit" variant="primary" disabled={links.length === 0}>
            {busy ? t`Adding…` : t`Add`}
          </Button>
        </>
      }
    >
      <Picker picker={picker} noun="link" />
      <AddOptionFields form={form} defaultDir={defaultDir} several={links.length > 1} onChange={setForm} />
    </Modal>
  );
}
