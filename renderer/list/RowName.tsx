import type { ReactNode } from 'react';
import { type DownloadView, hasEnded } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { hostOf, splitName } from './row-text.ts';

export function RowName({ download }: { download: DownloadView }): ReactNode {
  const name = plainText(download.name);
  const { stem, extension } = splitName(name);
  return (
    <div className="cell-name">
      <div className="row-name" title={name}>
        <bdi className="truncate">{stem}</bdi>
        <span>{extension}</span>
      </div>
      <div className="row-source">
        <span className="truncate">{hostOf(download.url)}</span>
        {download.resumable === false && !hasEnded(download.status) && (
          <span className="row-tag" title="If it is paused or interrupted, it starts again from the beginning.">
            Cannot resume
          </span>
        )}
      </div>
    </div>
  );
}
