import type { DownloadView } from '../../../common/downloads.ts';
import { plainText } from '../../../common/format.ts';
import { isolate } from '../../../common/language/bidi.ts';
import { t, translate } from '../../../common/language/translate.ts';
import { count } from '../../../common/message.ts';
import type { Batch } from './batch-tracker.ts';

const MOST_NAMES = 3;

function namesOf(downloads: DownloadView[]): string {
  const names = downloads.slice(0, MOST_NAMES).map(({ name }) => plainText(name));
  const others = downloads.length - names.length;
  return others > 0 ? t`${names.join(', ')} and ${count(others)} more` : isolate(names.join(', '));
}

export function batchText({ completed, failed }: Batch): { title: string; body: string } {
  if (failed.length === 0) {
    const title = completed.length === 1 ? t`Download finished` : t`${count(completed.length, 'download')} finished`;
    return { title, body: namesOf(completed) };
  }
  const reason = failed.length === 1 && failed[0]?.problem ? `\n${plainText(translate(failed[0].problem))}` : '';
  if (completed.length === 0) {
    const title = failed.length === 1 ? t`Download failed` : t`${count(failed.length, 'download')} failed`;
    return { title, body: namesOf(failed) + reason };
  }
  return {
    title: t`${count(completed.length, 'download')} finished, ${count(failed.length)} failed`,
    body: t`Failed: ${namesOf(failed)}` + reason,
  };
}
