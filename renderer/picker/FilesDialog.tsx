import { LoaderCircle } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type DownloadView, type OfferKind, offersFolder } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { count, t, tAs, translate } from '../language/t.ts';
import { hostOf } from '../list/row-text.ts';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { ErrorText } from '../ui/Field.tsx';
import { Modal } from '../ui/Modal.tsx';
import { useFieldError } from '../ui/use-field-error.ts';
import { isFiltering } from './filter.ts';
import { looksLikeFile } from './link-items.ts';
import { findVideoOn, OFFER_TEXTS } from './offer-actions.ts';
import { Picker } from './Picker.tsx';
import { useOfferedFiles } from './use-offered-files.ts';
import { usePicker } from './use-picker.ts';

const STATE_TEXTS = {
  listing: t`Listing…`,
  stopped: t`Stopped. There may be more files.`,
  done: t`Every folder is listed.`,
};

/** The choice among the files of a folder, a feed or a web page. */
export function FilesDialog({ download, offer }: { download: DownloadView; offer: OfferKind }): ReactNode {
  const { id, url } = download;
  const client = useClient();
  const { items, state, problem, stop, restart } = useOfferedFiles(id, offer, hostOf(url));
  const picker = usePicker(items, offer === 'page' ? looksLikeFile : undefined);
  const [isBusy, setBusy] = useState(false);
  const { error, setError, isShown } = useFieldError();
  const { chosen, filter } = picker;
  const isListing = state === 'listing';
  // With everything ticked, nobody need wait for the end of a long listing.
  const takesAll = offersFolder(offer) && state !== 'stopped' && chosen.length === items.length && !isFiltering(filter);

  async function finish(work: () => ReturnType<typeof findVideoOn>): Promise<void> {
    if (isBusy) return;
    setBusy(true);
    const outcome = await work();
    setBusy(false);
    if (!outcome.ok) setError(translate(outcome.error));
    else if (isShown()) closeDialog();
  }
  function submit(): void {
    if (chosen.length === 0) return;
    void finish(() => client.call('chooseFiles', takesAll ? { id } : { id, files: chosen.map((item) => item.id) }));
  }
  const submitLabel = takesAll && isListing ? t`Download all` : t`Download ${count(chosen.length, 'file')}`;

  return (
    <Modal
      title={t`Choose files`}
      description={
        <>
          {OFFER_TEXTS[offer]}{' '}
          <bdi className="files-link truncate">{plainText(url.replace(/^https?:\/\/|[?#].*/g, ''))}</bdi>
        </>
      }
      onClose={closeDialog}
      onSubmit={submit}
      footer={
        <>
          {error && <ErrorText text={error} />}
          <div className="files-others">
            {offer !== 'folder' && (
              <Button onClick={() => finish(() => client.call('savePages', { ids: [id] }))}>
                {offer === 'feed' ? t`Save the feed` : t`Save the page`}
              </Button>
            )}
            {offer === 'page' && (
              <Button onClick={() => finish(() => findVideoOn(client, id))}>{t`Download its video`}</Button>
            )}
          </div>
          <Button onClick={closeDialog}>{t`Not now`}</Button>
          <Button type="submit" variant="primary" disabled={chosen.length === 0}>
            {chosen.length === 0 ? tAs('verb')`Download` : submitLabel}
          </Button>
        </>
      }
    >
      <div className="files">
        <Picker
          picker={picker}
          noun={offer === 'page' ? 'link' : 'file'}
          isBusy={isListing}
          emptyText={isListing || problem ? '' : t`No files were found.`}
        />
        {offersFolder(offer) || problem ? (
          <div className="files-state">
            {isListing && <LoaderCircle className="spinner" size={14} />}
            {problem && !isListing ? (
              <ErrorText text={plainText(translate(problem))} />
            ) : (
              <p role="status">{STATE_TEXTS[state]}</p>
            )}
            <Button onClick={isListing ? stop : restart}>{isListing ? t`Stop` : t`List again`}</Button>
          </div>
        ) : null}
      </div>
    </Modal>
  );
}
