import type { DownloadView } from '../../../common/downloads.ts';
import { countOf, plainText } from '../../../common/format.ts';
import type { Batch } from './batch-tracker.ts';

const MOST_NAMES = 3;

function namesOf(downloads: DownloadView[]): string {
  const names = downloads.slice(0, MOST_NAMES).map(({ name }) => plainText(name));
  const others = downloads.length - names.length;
  return names.join(', ') + (others > 0 ? ` and ${others.toLocaleString('en-US')} more` : '');
}

const counted = ({ length }: DownloadView[]): string => (length === 1 ? 'Download' : countOf(length, 'download'));

export function batchText({ completed, failed }: Batch): { title: string; body: string } {
  if (failed.length === 0) return { title: `${counted(completed)} finished`, body: namesOf(completed) };
  const reason = failed.length === 1 && failed[0]?.problem ? `\n${plainText(failed[0].problem.message)}` : '';
  if (completed.length === 0) return { title: `${counted(failed)} failed`, body: namesOf(failed) + reason };
  return {
    title: `${countOf(completed.length, 'download')} finished, ${failed.length.toLocaleString('en-US')} failed`,
    body: `Failed: ${namesOf(failed)}${reason}`,
  };
}
