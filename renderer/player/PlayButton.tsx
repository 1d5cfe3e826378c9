import type { ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { perform } from '../actions/row-actions.ts';
import { useClient } from '../bridge/client.ts';
import { isPlayable, PLAY } from './play-action.ts';
import './player.css';

/** Under the name of an unfinished video or audio file. */
export function PlayButton({ download }: { download: DownloadView }): ReactNode {
  const client = useClient();
  if (!isPlayable(download)) return null;
  return (
    <button
      type="button"
      className="play-button"
      tabIndex={-1}
      title={PLAY.label}
      aria-haspopup="dialog"
      onClick={() => perform(client, PLAY, [download.id])}
    >
      <PLAY.icon size={13} />
      {PLAY.label}
    </button>
  );
}
