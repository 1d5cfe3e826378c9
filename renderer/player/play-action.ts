import { MonitorPlay } from 'lucide-react';
import { type DownloadView, hasEnded } from '../../common/downloads.ts';
import { fileKind } from '../../common/file-kind.ts';
import type { RowAction } from '../actions/row-actions.ts';
import { tAs } from '../language/t.ts';
import { openDialog } from '../state/dialog-store.ts';

export const isAudio = ({ name, video }: DownloadView): boolean =>
  fileKind(name) === 'audio' || video?.quality === 'audio';

export const isPlayable = (download: DownloadView): boolean =>
  !hasEnded(download.status) &&
  !download.group &&
  !download.offer &&
  (download.video !== undefined || fileKind(download.name) === 'video' || isAudio(download));

export const PLAY: RowAction = {
  label: tAs('verb')`Play`,
  icon: MonitorPlay,
  command: 'playAddress',
  isForOne: true,
  applies: () => true,
  suits: isPlayable,
  async send(client, [{ id, status }]) {
    if (status === 'paused') await client.run('startNow', { ids: [id] });
    openDialog({ kind: 'player', id });
  },
};
