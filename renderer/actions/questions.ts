import { type DownloadView, isRunning } from '../../common/downloads.ts';
import { countOf } from '../../common/format.ts';
import type { Question } from '../confirm/confirm-store.ts';

/** A running download counts even at zero, since bytes may have arrived after the last batch. */
const holdsPartialData = ({ status, received }: DownloadView): boolean =>
  isRunning(status) || (received > 0 && status !== 'completed' && status !== 'cancelled');

const losesDataOnPause = ({ status, resumable }: DownloadView): boolean => status === 'active' && resumable === false;

const FOLDER_LOSS = 'its partly downloaded files will be deleted. Finished files stay.';

/** One download is named; several are counted. */
const subjectOf = (downloads: DownloadView[]): string | undefined =>
  downloads.length === 1 ? downloads[0]?.name : undefined;
const these = ({ length }: DownloadView[], noun: string): string =>
  length === 1 ? `this ${noun}` : countOf(length, noun);
const plural = ({ length }: DownloadView[], noun: string): string => (length === 1 ? noun : `${noun}s`);

export function beforePause(downloads: DownloadView[]): Question | null {
  const count = downloads.filter(losesDataOnPause).length;
  if (count === 0) return null;
  const isOne = downloads.length === 1;
  return {
    title: isOne ? 'Pause and lose the progress?' : 'Pause and lose some progress?',
    subject: subjectOf(downloads),
    text: isOne
      ? 'This server cannot resume, so the download will start again from the beginning.'
      : `${countOf(count, 'download')} cannot resume and will start again from the beginning.`,
    accept: 'Pause anyway',
    decline: 'Keep going',
  };
}

export function beforeCancel(downloads: DownloadView[]): Question | null {
  if (downloads.length === 1 && !downloads.some(holdsPartialData)) return null;
  return {
    title: `Cancel ${these(downloads, 'download')}?`,
    subject: subjectOf(downloads),
    text: downloads.some(({ group }) => group)
      ? 'Partly downloaded files will be deleted. Finished files stay.'
      : 'What has been downloaded so far will be deleted.',
    accept: `Cancel ${plural(downloads, 'download')}`,
    decline: 'Keep',
  };
}

export const beforeCancelAll = (count: number): Question => ({
  title: `Cancel ${countOf(count, 'download')}?`,
  text: 'What has been downloaded so far will be deleted. Finished files stay.',
  accept: count === 1 ? 'Cancel download' : 'Cancel downloads',
  decline: 'Keep',
});

export function beforeRemove(downloads: DownloadView[]): Question | null {
  const partial = downloads.filter(holdsPartialData).length;
  if (downloads.length === 1 && partial === 0) return null;
  const loss = partial > 0 ? ` The partial data of ${countOf(partial, 'download')} will be deleted.` : '';
  return {
    title: `Remove ${these(downloads, 'download')}?`,
    subject: subjectOf(downloads),
    text:
      downloads.length === 1
        ? `It will leave the list, and ${downloads[0]?.group ? FOLDER_LOSS : 'what has been downloaded so far will be deleted.'}`
        : `They will leave the list. Finished files stay where they are.${loss}`,
    accept: `Remove ${plural(downloads, 'download')}`,
    decline: 'Keep',
  };
}

export const beforeTrash = (downloads: DownloadView[]): Question => ({
  title: `Move ${these(downloads, 'file')} to the trash?`,
  subject: subjectOf(downloads),
  text: `${downloads.length === 1 ? 'It' : 'They'} will also leave the list.`,
  accept: 'Move to trash',
  decline: 'Keep',
});
