import { type ReactNode, useEffect, useRef, useState } from 'react';
import { streamPath } from '../../common/api-paths.ts';
import type { DownloadView } from '../../common/downloads.ts';
import { t, translate } from '../language/t.ts';
import { Button } from '../ui/Button.tsx';
import { isAudio } from './play-action.ts';

/** Not `randomUUID`, which a page that came over plain HTTP lacks. */
const newKey = (): string => crypto.getRandomValues(new Uint32Array(2)).join('-');

type Failure = 'format' | 'interrupted';

function failureText(failure: Failure, { status, problem }: DownloadView): string {
  if (status === 'failed' && problem) return translate(problem);
  if (status === 'paused') return t`This part has not arrived yet.`;
  return failure === 'format'
    ? t`Sluice cannot play this format. Another player may be able to.`
    : t`Playing was interrupted. The download may have started over.`;
}

interface PlayerProps {
  download: DownloadView;
  /** Another player is about to take over. */
  isSilenced: boolean;
}

export function Player({ download, isSilenced }: PlayerProps): ReactNode {
  const { id, name, status } = download;
  const media = useRef<HTMLVideoElement>(null);
  const seconds = useRef(0);
  const [key, setKey] = useState(newKey);
  const [failure, setFailure] = useState<Failure>();
  const [lacksPicture, setLacksPicture] = useState(false);
  const isPaused = status === 'paused';

  function retry(): void {
    setFailure(undefined);
    setKey(newKey());
  }

  useEffect(() => {
    if (isSilenced) media.current?.pause();
  }, [isSilenced]);

  // A read that a pause refused can succeed now.
  const [wasPaused, setWasPaused] = useState(isPaused);
  if (wasPaused !== isPaused) {
    setWasPaused(isPaused);
    if (failure && !isPaused) retry();
  }

  // An element that is only removed keeps its connection, and the download would go on following it.
  useEffect(() => {
    const element = media.current;
    if (!element || failure) return;
    element.src = `${streamPath(id)}?player=${key}`;
    element.currentTime = seconds.current;
    return () => {
      element.removeAttribute('src');
      element.load();
    };
  }, [id, key, failure]);

  if (failure) {
    return (
      <div className="player player-failure">
        <p role="alert">{failureText(failure, download)}</p>
        {failure === 'interrupted' && !isPaused && <Button onClick={retry}>{t`Try again`}</Button>}
      </div>
    );
  }
  return (
    <>
      {/* biome-ignore lint/a11y/useMediaCaption: The file is the user's own, and may have none. */}
      <video
        ref={media}
        className="player"
        data-audio={isAudio(download) || lacksPicture}
        aria-label={name}
        controls
        controlsList="nodownload noremoteplayback"
        disablePictureInPicture
        autoPlay={!isSilenced}
        playsInline
        onLoadedMetadata={({ currentTarget }) => setLacksPicture(currentTarget.videoWidth === 0)}
        onTimeUpdate={({ currentTarget }) => {
          if (currentTarget.readyState > 0) seconds.current = currentTarget.currentTime;
        }}
        onError={({ currentTarget: { error } }) =>
          setFailure(error?.code === MediaError.MEDIA_ERR_NETWORK ? 'interrupted' : 'format')
        }
      />
      {lacksPicture && !isAudio(download) && (
        <p role="status">{t`Sluice can play only the sound of this file. Another player may show its picture.`}</p>
      )}
    </>
  );
}
