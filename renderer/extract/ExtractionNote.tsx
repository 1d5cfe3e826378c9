import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { useClient } from '../bridge/client.ts';
import { count, t, translate } from '../language/t.ts';
import { Cell } from '../list/Cell.tsx';
import { openDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';

/** Under a finished archive's row: why it was not extracted, or that something was left out. */
export function ExtractionNote({ download: { id, name, extraction } }: { download: DownloadView }): ReactNode {
  const client = useClient();
  if (extraction?.status === 'extracted' && extraction.leftOut > 0) {
    return (
      <Cell className="row-problem row-note">
        <p>{t`${count(extraction.leftOut, 'link or device file was', 'links or device files were')} left out.`}</p>
      </Cell>
    );
  }
  if (extraction?.status !== 'failed') return null;
  const { problem } = extraction;
  return (
    <Cell className="row-problem">
      <p className="prose">{plainText(t`Not extracted. ${translate(problem)}`)}</p>
      {problem.code === 'password-needed' && (
        <Button tabIndex={-1} onClick={() => openDialog({ kind: 'archive-password', id, name })}>
          {t`Enter password…`}
        </Button>
      )}
      <Button tabIndex={-1} onClick={() => client.run('cancelExtraction', { id })}>
        {t`Dismiss`}
      </Button>
    </Cell>
  );
}
