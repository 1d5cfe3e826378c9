import type { Queue } from '../../queue/queue.ts';
import type { DownloadRecord } from '../../queue/record.ts';

/** A browser numbers a name that its own folder already has. */
const unnumbered = (name: string): string => name.replace(/ ?\(\d+\)(?=(\.\w+)*$)/, '');
const pathOf = ({ url }: DownloadRecord): string => new URL(url).pathname;

export const awaitsNewLink = (queue: Queue, record: DownloadRecord): boolean =>
  queue.has(record.id) &&
  !queue.vettings.has(record) &&
  (record.status === 'failed' || (record.status === 'paused' && record.problem?.code === 'link-expired'));

/** The failed download that a browser's file seems to be. Only the engine's proof can tell whether it is. */
export function findExpired(
  queue: Queue,
  links: DownloadRecord[],
  size: number | undefined,
): DownloadRecord | undefined {
  const alike = queue.records().filter((record) => {
    const isLoneFile = !record.isGroup && !record.groupId && record.task !== 'video';
    return isLoneFile && record.size === size && record.received < size && awaitsNewLink(queue, record);
  });
  const mostReceivedFirst = alike.sort((one, other) => other.received - one.received);
  return (
    mostReceivedFirst.find(({ name }) => links.some((link) => unnumbered(link.name) === unnumbered(name))) ??
    // A script may serve many files from one path, so a match by path needs bytes that can be compared.
    mostReceivedFirst.find((record) => record.received > 0 && links.some((link) => pathOf(link) === pathOf(record)))
  );
}
