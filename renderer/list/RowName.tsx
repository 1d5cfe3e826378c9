import type { ReactNode } from 'react';
import { type DownloadView, hasEnded } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { t } from '../language/t.ts';
import { PlayButton } from '../player/PlayButton.tsx';
import { useService } from '../state/service-store.ts';
import { QualityButton } from '../video/VideoButtons.tsx';
import { Cell } from './Cell.tsx';
import { FolderToggle } from './FolderToggle.tsx';
import { folderText, hostOf, placeInFolder, splitName } from './row-text.ts';

export function RowName({ download }: { download: DownloadView }): ReactNode {
  const name = plainText(download.name);
  const { head, tail } = splitName(name);
  const folderDir = useService((state) => state.rows.get(download.groupId ?? '')?.dir);
  const source = folderDir === undefined ? hostOf(download.url) : plainText(placeInFolder(download, folderDir));
  return (
    <Cell className="cell-name">
      <div className="row-name" title={name} dir="ltr">
        <bdi className="truncate">{head}</bdi>
        <span>{tail}</span>
      </div>
      <div className="row-source">
        {download.group && !download.groupId ? (
          <FolderToggle id={download.id} text={folderText(download.group)} />
        ) : (
          <bdi className="truncate">{source}</bdi>
        )}
        {!hasEnded(download.status) && <QualityButton download={download} />}
        <PlayButton download={download} />
        {download.resumable === false && !hasEnded(download.status) && (
          <span className="row-tag" title={t`If it is paused or interrupted, it starts again from the beginning.`}>
            {t`Cannot resume`}
          </span>
        )}
      </div>
    </Cell>
  );
}
