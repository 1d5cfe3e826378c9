import type { DownloadView, Status } from '../../common/downloads.ts';
import { formatBytes } from '../../common/format.ts';

const STATUS_LABELS: Record<Status, string> = {
  queued: 'Queued',
  active: 'Downloading',
  waiting: 'Waiting',
  finishing: 'Finishing',
  paused: 'Paused',
  completed: 'Done',
  failed: 'Failed',
  cancelled: 'Cancelled',
};

export const statusText = ({ status, resumable, received }: DownloadView): string =>
  status === 'active' && resumable === null && received === 0 ? 'Connecting' : STATUS_LABELS[status];

/** Null when the size is unknown. */
export function fractionDone({ status, size, received }: DownloadView): number | null {
  if (status === 'completed') return 1;
  return size ? Math.min(1, received / size) : null;
}

export function sizeText({ status, size, received }: DownloadView): string {
  if (size === null) return received > 0 ? formatBytes(received) : '';
  if (received === 0 || status === 'completed') return formatBytes(size);
  return `${formatBytes(received)} of ${formatBytes(size)}`;
}

export const hostOf = (url: string): string => (URL.canParse(url) ? new URL(url).host : '');

/** The extension is kept apart so that shortening a long name never hides what kind of file it is. */
export function splitName(name: string): { stem: string; extension: string } {
  const extension = /(?<=.)(\.tar)?\.[a-z0-9]{1,8}$/i.exec(name)?.[0] ?? '';
  return { stem: name.slice(0, name.length - extension.length), extension };
}
