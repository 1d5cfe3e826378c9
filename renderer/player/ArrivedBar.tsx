import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { mapCells } from '../details/map-cells.ts';
import { useDetails } from '../details/use-details.ts';
import { formatBytes, formatPercent, formatSpeed, t } from '../language/t.ts';

const CELLS = 200;

/** Which parts of the file are on the disk. The player's own bar shows only what it has read. */
export function ArrivedBar({ download }: { download: DownloadView }): ReactNode {
  const { id, status, size, received, speed, video } = download;
  const ranges = useDetails(id, status).details?.ranges ?? [];
  return (
    <div className="arrived">
      {size && !video ? (
        <div className="arrived-bar" aria-hidden dir="ltr">
          {mapCells(size, ranges, [], CELLS).map((cell, index) => (
            <span key={index} data-cell={cell} />
          ))}
        </div>
      ) : null}
      <p className="figures">
        <span>{t`${size ? formatPercent(received / size) : formatBytes(received)} downloaded`}</span>
        {status === 'active' && <span>{formatSpeed(speed)}</span>}
      </p>
    </div>
  );
}
