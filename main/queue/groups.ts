import { type DownloadView, STATUSES_BY_URGENCY } from '../../common/downloads.ts';
import { count, msg } from '../../common/message.ts';
import type { DownloadRecord } from './record.ts';

/** Which files belong to which folder. */
export class Groups {
  readonly #members = new Map<string, Set<DownloadRecord>>();

  add(record: DownloadRecord): void {
    if (record.groupId === undefined) return;
    this.#members.set(record.groupId, (this.#members.get(record.groupId) ?? new Set()).add(record));
  }

  delete(record: DownloadRecord): void {
    this.#members.get(record.groupId ?? '')?.delete(record);
    this.#members.delete(record.id);
  }

  membersOf({ id }: DownloadRecord): DownloadRecord[] {
    return [...(this.#members.get(id) ?? [])];
  }

  /** A command for a folder is for its files too. */
  withMembers(records: DownloadRecord[]): DownloadRecord[] {
    return [...new Set(records.flatMap((record) => [record, ...this.membersOf(record)]))];
  }
}

/** One row for a folder, from the row of its listing and those of its files. */
export function groupView(listing: DownloadView, members: DownloadView[]): DownloadView {
  const sum = (figure: (view: DownloadView) => number): number =>
    members.reduce((total, view) => total + figure(view), 0);
  const statuses = new Set([listing, ...members].map(({ status }) => status));
  const status = STATUSES_BY_URGENCY.find((candidate) => statuses.has(candidate)) ?? 'completed';
  const wanted = members.filter((view) => view.status !== 'cancelled');
  const size = wanted.every((view) => view.size !== null)
    ? wanted.reduce((total, view) => total + (view.size ?? 0), 0)
    : null;
  const received = sum((view) => view.received);
  const speed = sum((view) => view.speed);
  const failed = sum((view) => Number(view.status === 'failed'));
  const cause = [listing, ...members].find((view) => view.status === status && view.problem)?.problem ?? null;
  const isAboutFiles = cause && status === 'failed' && listing.status !== 'failed';
  const isListing = listing.status === 'active' || listing.status === 'waiting';
  return {
    ...listing,
    status,
    size,
    received,
    speed,
    secondsLeft: size !== null && speed > 0 && !isListing ? Math.ceil((size - received) / speed) : null,
    connections: sum((view) => view.connections),
    problem: isAboutFiles ? { ...cause, ...msg`${count(failed, 'file')} failed. ${cause}` } : cause,
    finishedAt: members.reduce((last, view) => Math.max(last, view.finishedAt ?? 0), listing.finishedAt ?? 0) || null,
    group: { files: members.length, completed: sum((view) => Number(view.status === 'completed')), failed, isListing },
  };
}
