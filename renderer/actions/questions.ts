import { type DownloadView, isRunning } from '../../common/downloads.ts';
import { countOf } from '../../common/format.ts';
import type { Question } from '../confirm/confirm-store.ts';

/** A running download counts even at zero, since bytes may have arrived after the last batch. */
const holdsPartialData = ({ status, received }: DownloadView): boolean =>
  isRunning(status) || (received > 0 && status !== 'completed' && status !== 'cancelled');

const losesDataOnPause = ({ status, resumable }: DownloadView): boolean => status === 'active' && resumable === false;

export function beforePause(download: DownloadView): Question | null {
  if (!losesDataOnPause(download)) return null;
  return {
    title: 'Pause and lose the progress?',
    subject: download.name,
    text: 'This server cannot resume, so the download will start again from the beginning.',
    accept: 'Pause anyway',
    decline: 'Keep going',
  };
}

export function beforePauseAll(downloads: Iterable<DownloadView>): Question | null {
  const count = [...downloads].filter(losesDataOnPause).length;
  if (count === 0) return null;
  return {
    title: 'Pause and lose some progress?',
    text: `${countOf(count, 'download')} cannot resume and will start again from the beginning.`,
    accept: 'Pause anyway',
    decline: 'Keep going',
  };
}

export function beforeCancel(download: DownloadView): Question | null {
  if (!holdsPartialData(download)) return null;
  return {
    title: 'Cancel this download?',
    subject: download.name,
    text: 'What has been downloaded so far will be deleted.',
    accept: 'Cancel download',
    decline: 'Keep',
  };
}

export const beforeCancelAll = (count: number): Question => ({
  title: `Cancel ${countOf(count, 'download')}?`,
  text: 'What has been downloaded so far will be deleted. Finished files stay.',
  accept: count === 1 ? 'Cancel download' : 'Cancel downloads',
  decline: 'Keep',
});

export function beforeRemove(download: DownloadView): Question | null {
  if (!holdsPartialData(download)) return null;
  return {
    title: 'Remove this download?',
    subject: download.name,
    text: 'It will leave the list, and what has been downloaded so far will be deleted.',
    accept: 'Remove download',
    decline: 'Keep',
  };
}
