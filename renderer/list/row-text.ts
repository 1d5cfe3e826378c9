import { type DownloadView, isRunning, type Status } from '../../common/downloads.ts';
import { count, formatBytes, formatNumber, t, tAs } from '../language/t.ts';
import { isRecording, joiningOf } from '../video/video-text.ts';

const STATUS_LABELS: Record<Status, string> = {
  queued: t`Queued`,
  active: t`Downloading`,
  waiting: t`Waiting`,
  finishing: t`Finishing`,
  paused: t`Paused`,
  completed: tAs('status')`Done`,
  failed: t`Failed`,
  cancelled: t`Cancelled`,
};

/** A folder whose files so far have all ended is not at 100%: more may be found. */
const awaitsListing = ({ status, group }: DownloadView): boolean =>
  status === 'active' && group !== undefined && group.isListing && group.completed + group.failed === group.files;

export function statusText(download: DownloadView, isHeld = false): string {
  const { status, resumable, received, group, video } = download;
  if (download.offer) return t`Your choice`;
  if (video && isRunning(status) && (status === 'finishing' || joiningOf(download) !== null))
    return tAs('video parts')`Joining`;
  if (status === 'active' && isRecording(download)) return tAs('status')`Recording`;
  if (status === 'queued' && isHeld) return t`Held by schedule`;
  if (status === 'active' && group)
    return group.files === 0 || awaitsListing(download) ? tAs('status')`Listing` : STATUS_LABELS.active;
  return status === 'active' && resumable === null && received === 0 ? t`Connecting` : STATUS_LABELS[status];
}

/** Null when the size is unknown. */
export function fractionDone(download: DownloadView): number | null {
  const { status, size, received, group, video } = download;
  if (status === 'completed') return 1;
  if (awaitsListing(download)) return null;
  if (video?.progress) {
    // A video's size is an estimate that may grow, but its segments only count up.
    const { joining, segments, segmentsDone } = video.progress;
    if (joining !== null) return joining;
    if (segments === null) return null;
    if (segments > 1) return segmentsDone / segments;
  }
  // Exports and files in public folders have no size until they are fetched.
  if (group && !size) return group.files > 0 ? group.completed / group.files : null;
  return size ? Math.min(1, received / size) : null;
}

export function sizeText({ status, size, received, video }: DownloadView): string {
  if (size === null) return received > 0 ? formatBytes(received) : '';
  if (received === 0 || status === 'completed') return formatBytes(size);
  return video?.progress?.isSizeEstimated
    ? t`${formatBytes(received)} of ~${formatBytes(size)}`
    : t`${formatBytes(received)} of ${formatBytes(size)}`;
}

export function folderText({ files, completed, failed, isListing }: NonNullable<DownloadView['group']>): string {
  const parts = [
    (files > 0 || !isListing) && t`${formatNumber(completed)} of ${count(files, 'file')}`,
    failed > 0 && t`${count(failed)} failed`,
    isListing && t`listing…`,
  ];
  return parts.filter(Boolean).join(' · ');
}

/** Such as `Trip/Day 1`, given the directory that `Trip` is in. */
export const placeInFolder = ({ dir }: DownloadView, parent: string): string =>
  dir.slice(parent.length).replace(/^[/\\]/, '');

export const hostOf = (url: string): string => (URL.canParse(url) ? new URL(url).host : '');

const STARTS_RIGHT_TO_LEFT = /^\P{L}*[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

/**
 * Only the head is shortened, so the kind of file and a part's number stay in sight.
 * The tail has no leading dot where an ellipsis can touch it, which would read as four dots.
 */
export function splitName(name: string): { head: string; tail: string } {
  const extension = /(?<=.)(\.tar)?\.[a-z0-9]{1,8}$/i.exec(name)?.[0] ?? '';
  let cut = name.length - extension.length;
  // A right-to-left head has its ellipsis at the far end.
  if (extension && !STARTS_RIGHT_TO_LEFT.test(name)) {
    const ending = /[a-z0-9][\w-]{0,5}$/i.exec(name.slice(0, cut));
    cut = ending ? ending.index : cut + 1;
  }
  return { head: name.slice(0, cut), tail: name.slice(cut) };
}
