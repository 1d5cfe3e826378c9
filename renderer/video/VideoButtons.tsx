import { ChevronDown } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import type { DownloadView } from '../../common/downloads.ts';
import { perform } from '../actions/row-actions.ts';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { VIDEO_ACTIONS } from './video-actions.ts';
import { optionsText } from './video-text.ts';
import './video.css';

/** What was chosen for a video, under its name. */
export function QualityButton({ download: { id, video } }: { download: DownloadView }): ReactNode {
  const client = useClient();
  if (!video) return null;
  return (
    <button
      type="button"
      className="quality-button"
      tabIndex={-1}
      title={t`Quality and language`}
      aria-haspopup="dialog"
      onClick={() => perform(client, VIDEO_ACTIONS.quality, [id])}
    >
      <span className="truncate">{optionsText(video)}</span>
      <ChevronDown size={12} />
    </button>
  );
}

/** The step that a video waits for the user to take, if there is one. */
export function SaveVideoButton({
  download,
  ...look
}: { download: DownloadView } & Pick<ComponentProps<typeof Button>, 'variant' | 'tabIndex'>): ReactNode {
  const client = useClient();
  const action = [VIDEO_ACTIONS.saveWithGaps, VIDEO_ACTIONS.stopRecording].find(({ suits }) => suits(download));
  if (!action) return null;
  return (
    <Button {...look} onClick={() => perform(client, action, [download.id])}>
      {action.label}
    </Button>
  );
}
