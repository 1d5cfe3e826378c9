import { memo, type ReactNode } from 'react';
import { offersFolder } from '../../common/downloads.ts';
import { formatDuration, formatSpeed } from '../language/t.ts';
import { useFolders } from '../state/folder-store.ts';
import { useService } from '../state/service-store.ts';
import { Cell } from './Cell.tsx';
import { FileIcon } from './FileIcon.tsx';
import { RowActions } from './RowActions.tsx';
import { RowName } from './RowName.tsx';
import { RowProblem } from './RowProblem.tsx';
import { RowProgress } from './RowProgress.tsx';
import { sizeText } from './row-text.ts';
import './row.css';

/** Subscribes to its own row, so a batch renders only the rows that it names. */
export const DownloadRow = memo(function DownloadRow({ id }: { id: string }): ReactNode {
  const download = useService((state) => state.rows.get(id));
  const isNested = useFolders((state) => state.expanded.has(download?.groupId ?? ''));
  if (!download) return null;
  const { status, speed, secondsLeft } = download;
  const active = status === 'active';
  return (
    <div className="row columns" data-id={id} data-status={status} data-nested={isNested}>
      <FileIcon
        name={download.name}
        isFolder={!!download.group || offersFolder(download.offer)}
        isVideo={!!download.video}
      />
      <RowName download={download} />
      <Cell className="cell-progress">
        <RowProgress download={download} />
      </Cell>
      <Cell className="cell-size figures">{sizeText(download)}</Cell>
      <Cell className="cell-speed figures">{active && formatSpeed(speed)}</Cell>
      <Cell className="cell-time figures">{active && secondsLeft !== null && formatDuration(secondsLeft)}</Cell>
      <RowActions id={id} isFolder={!!download.group} status={status} isOffer={!!download.offer} />
      <RowProblem download={download} />
    </div>
  );
});
