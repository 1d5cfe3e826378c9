import { CalendarClock, CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { ExtractionProgress } from '../extract/ExtractionProgress.tsx';
import { formatPercent, t } from '../language/t.ts';
import { useService } from '../state/service-store.ts';
import { fractionDone, statusText } from './row-text.ts';
import './progress.css';

export function RowProgress({ download }: { download: DownloadView }): ReactNode {
  const { status, received, extraction } = download;
  const isHeld = useService((state) => status === 'queued' && state.totals.isHeld);
  if (extraction && extraction.status !== 'failed')
    return <ExtractionProgress name={download.name} extraction={extraction} />;
  const text = statusText(download, isHeld);
  const fraction = fractionDone(download);
  const indeterminate = fraction === null && (status === 'active' || status === 'finishing');
  const completed = status === 'completed';
  return (
    <div
      className="progress"
      role="progressbar"
      aria-label={t`${plainText(download.name)}: ${text}`}
      aria-valuemin={0}
      aria-valuemax={100}
      aria-valuenow={indeterminate ? undefined : Math.floor((fraction ?? 0) * 100)}
    >
      <span className="progress-status">
        {completed && <CircleCheck size={14} />}
        {isHeld && <CalendarClock size={14} />}
        <span className="truncate">{text}</span>
      </span>
      {!completed && fraction !== null && received > 0 && <span className="figures">{formatPercent(fraction)}</span>}
      {(received > 0 ? !completed : indeterminate || status === 'active') && (
        <div className="progress-track">
          <div
            className="progress-fill"
            data-indeterminate={indeterminate}
            style={{ scale: `${indeterminate ? 1 : (fraction ?? 0)} 1` }}
          />
        </div>
      )}
    </div>
  );
}
