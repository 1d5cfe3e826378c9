import { CircleCheck } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Extraction } from '../../common/archives.ts';
import { plainText } from '../../common/format.ts';
import { formatPercent, t } from '../language/t.ts';
import './extract.css';

type Shown = Exclude<Extraction, { status: 'failed' }>;

const LABELS: Record<Shown['status'], string> = {
  waiting: t`Waiting to extract`,
  extracting: t`Extracting`,
  extracted: t`Extracted`,
};

/** Takes the place of a finished download's "Done". */
export function ExtractionProgress({ name, extraction }: { name: string; extraction: Shown }): ReactNode {
  const { status } = extraction;
  const fraction = status === 'extracting' ? extraction.fraction : Number(status === 'extracted');
  return (
    <div
      className="progress"
      data-extraction={status}
      role="progressbar"
      aria-label={t`${plainText(name)}: ${LABELS[status]}`}
      aria-valuemin={0}
      aria-valuemax={100}
      aria-valuenow={Math.floor(fraction * 100)}
    >
      <span className="progress-status">
        {status === 'extracted' && <CircleCheck size={14} />}
        <span className="truncate">{LABELS[status]}</span>
      </span>
      {status === 'extracting' && (
        <>
          <span className="figures">{formatPercent(fraction)}</span>
          <div className="progress-track">
            <div className="progress-fill" style={{ scale: `${fraction} 1` }} />
          </div>
        </>
      )}
    </div>
  );
}
