import { countOf, formatBytes, formatDuration, formatPercent, formatSpeed } from '../../../common/format.ts';
import type { ProgressEvent, ReportedEvent, Summary } from './events.ts';

const amount = (received: number, size: number | null): string =>
  size === null ? formatBytes(received) : `${formatBytes(received)} of ${formatBytes(size)}`;

export function figuresOf({ status, received, size, speed, secondsLeft }: ProgressEvent, isBrief = false): string {
  const left = secondsLeft === null ? [] : [`${formatDuration(secondsLeft)} left`];
  const state = status === 'active' ? [formatSpeed(speed), ...left] : [status];
  return [
    ...(size ? [formatPercent(received / size).padStart(4)] : []),
    ...(isBrief ? [] : [amount(received, size)]),
    ...state,
  ].join('  ');
}

const totalsOf = ({ completed, unchanged = 0, failed }: Summary & { unchanged?: number }): string =>
  `${completed - unchanged} saved, ${unchanged > 0 ? `${unchanged} unchanged, ` : ''}${failed} failed`;

/** An event in words, or nothing if it needs none. */
export function lineFor(event: ReportedEvent): string | undefined {
  switch (event.event) {
    case 'started':
      return undefined;
    case 'progress':
      return `${event.name}: ${figuresOf(event).trim()}`;
    case 'waiting':
    case 'note':
      // An unchanged file gets its own line next.
      return event.unchanged ? undefined : `${event.name}: ${event.message}`;
    case 'completed':
      return `${event.unchanged ? 'Unchanged' : 'Saved'} ${event.path} (${formatBytes(event.size)})`;
    case 'failed':
      return `Failed ${event.name}: ${event.error.message}`;
    case 'paused':
      return `Paused ${event.name} at ${amount(event.received, event.size)}`;
    case 'extracting':
      return `${event.name}: extracting, ${formatPercent(event.fraction)}`;
    case 'extracted':
      return `Extracted ${event.path} (${countOf(event.files, 'file')}, ${formatBytes(event.size)})`;
    case 'not-extracted':
      return `Not extracted ${event.name}: ${event.error.message}`;
    case 'summary':
      if (event.isInterrupted) return 'Interrupted while extracting. The archive is kept.';
      if (event.paused > 0) return 'Interrupted. Run the same command again to continue.';
      return event.completed + event.failed > 1 ? totalsOf(event) : undefined;
  }
}
