import type { ReactNode } from 'react';
import { type DownloadView, hasEnded } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { Cell } from './Cell.tsx';
import { hostOf, splitName } from './row-text.ts';

export function RowName({ download }: { download: DownloadView }): ReactNode {
  const name = plainText(download.name);
  const { head, tail } = splitName(name);
  return (
    <Cell className="cell-name">
      <div className="row-name" title={name}>
        <bdi className="truncate">{head}</bdi>
        <span>{tail}</span>
      </div>
      <div className="row-source">
        <span className="truncate">{hostOf(download.url)}</span>
        {download.resumable === false && !hasEnded(download.status) && (
          <span className="row-tag" title="If it is paused or interrupted, it starts again from the beginning.">
            Cannot resume
          </span>
        )}
      </div>
    </Cell>
  );
}
