import { type DownloadView, isRunning } from '../../common/downloads.ts';
import type { Question } from '../confirm/confirm-store.ts';
import { count, t } from '../language/t.ts';

/** A running download counts even at zero, since bytes may have arrived after the last batch. */
const holdsPartialData = ({ status, received }: DownloadView): boolean =>
  isRunning(status) || (received > 0 && status !== 'completed' && status !== 'cancelled');

const losesDataOnPause = ({ status, resumable }: DownloadView): boolean => status === 'active' && resumable === false;

/** One download is named; several are counted. */
const subjectOf = (downloads: DownloadView[]): string | undefined =>
  downloads.length === 1 ? downloads[0]?.name : undefined;

export function beforePause(downloads: DownloadView[]): Question | null {
  const losing = downloads.filter(losesDataOnPause).length;
  if (losing === 0) return null;
  const isOne = downloads.length === 1;
  return {
    title: isOne ? t`Pause and lose the progress?` : t`Pause and lose some progress?`,
    subject: subjectOf(downloads),
    text: isOne
      ? t`This server cannot resume, so the download will start again from the beginning.`
      : t`${count(losing, 'download')} cannot resume and will start again from the beginning.`,
    accept: t`Pause anyway`,
    decline: t`Keep going`,
  };
}

export function beforeCancel(downloads: DownloadView[]): Question | null {
  if (downloads.length === 1 && !downloads.some(holdsPartialData)) return null;
  return {
    title: downloads.length === 1 ? t`Cancel this download?` : t`Cancel ${count(downloads.length, 'download')}?`,
    subject: subjectOf(downloads),
    text: downloads.some(({ group }) => group)
      ? t`Partly downloaded files will be deleted. Finished files stay.`
      : t`What has been downloaded so far will be deleted.`,
    accept: downloads.length === 1 ? t`Cancel download` : t`Cancel downloads`,
    decline: t`Keep`,
  };
}

export const beforeCancelAll = (total: number): Question => ({
  title: t`Cancel ${count(total, 'download')}?`,
  text: t`What has been downloaded so far will be deleted. Finished files stay.`,
  accept: total === 1 ? t`Cancel download` : t`Cancel downloads`,
  decline: t`Keep`,
});

function removalText(downloads: DownloadView[], partial: number): string {
  if (downloads.length === 1) {
    return downloads[0]?.group
      ? t`It will leave the list, and its partly downloaded files will be deleted. Finished files stay.`
      : t`It will leave the list, and what has been downloaded so far will be deleted.`;
  }
  return partial > 0
    ? t`They will leave the list. Finished files stay where they are. The partial data of ${count(partial, 'download')} will be deleted.`
    : t`They will leave the list. Finished files stay where they are.`;
}

export function beforeRemove(downloads: DownloadView[]): Question | null {
  const partial = downloads.filter(holdsPartialData).length;
  if (downloads.length === 1 && partial === 0) return null;

  return {
    title: downloads.length === 1 ? t`Remove this download?` : t`Remove ${count(downloads.length, 'download')}?`,
    subject: subjectOf(downloads),
    text: removalText(downloads, partial),
    accept: downloads.length === 1 ? t`Remove download` : t`Remove downloads`,
    decline: t`Keep`,
  };
}

export const beforeTrash = (downloads: DownloadView[]): Question => ({
  title:
    downloads.length === 1 ? t`Move this file to the trash?` : t`Move ${count(downloads.length, 'file')} to the trash?`,
  subject: subjectOf(downloads),
  text: downloads.length === 1 ? t`It will also leave the list.` : t`They will also leave the list.`,
  accept: t`Move to trash`,
  decline: t`Keep`,
});
