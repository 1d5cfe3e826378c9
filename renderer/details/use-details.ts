import { useEffect, useState, useSyncExternalStore } from 'react';
import { type DownloadDetails, isRunning, type Status } from '../../common/downloads.ts';
import { useClient } from '../bridge/client.ts';
import { translate } from '../language/t.ts';

const SAMPLE_MS = 500;
export const MAX_SAMPLES = 120;
const RESTING_MS = 5000;

interface LiveDetails {
  details: DownloadDetails | null;
  failure: string | null;
  /** Bytes a second at each poll while it ran, oldest first. */
  speeds: number[];
}

function onVisibilityChange(listener: () => void): () => void {
  document.addEventListener('visibilitychange', listener);
  return () => document.removeEventListener('visibilitychange', listener);
}

/** Polls for as long as its component is mounted and the page can be seen. */
export function useDetails(id: string, status: Status): LiveDetails & { refresh(): Promise<void> } {
  const client = useClient();
  const isVisible = useSyncExternalStore(onVisibilityChange, () => !document.hidden);
  const [live, setLive] = useState<LiveDetails>({ details: null, failure: null, speeds: [] });

  useEffect(() => {
    if (!isVisible) return;
    let current = true;
    let timer: ReturnType<typeof setTimeout>;
    async function poll(): Promise<void> {
      const read = await client.call('details', { id });
      if (!current) return;
      timer = setTimeout(poll, isRunning(status) ? SAMPLE_MS : RESTING_MS);
      setLive((last) => {
        if (!read.ok) return { ...last, failure: translate(read.error) };
        const { download } = read.data;
        const speeds = isRunning(download.status) ? [...last.speeds, download.speed].slice(-MAX_SAMPLES) : last.speeds;
        return { details: read.data, failure: null, speeds };
      });
    }
    void poll();
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [client, id, status, isVisible]);

  async function refresh(): Promise<void> {
    const read = await client.call('details', { id });
    if (read.ok) setLive((last) => ({ ...last, details: read.data }));
  }
  return { ...live, refresh };
}
