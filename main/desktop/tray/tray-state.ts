import type { DownloadView, Totals } from '../../../common/downloads.ts';
import { plainText } from '../../../common/format.ts';
import { isolate } from '../../../common/language/bidi.ts';
import { formatBytes, formatPercent, formatSpeed } from '../../../common/language/figures.ts';
import { t } from '../../../common/language/translate.ts';
import { count } from '../../../common/message.ts';
import type { TrayPicture } from './tray-picture.ts';

export interface TrayState {
  picture: TrayPicture;
  summary: string;
  /** One for each running download, as far as there is room. */
  lines: string[];
  canPauseAll: boolean;
  canResumeAll: boolean;
}

const MAX_LINES = 6;
const MAX_NAME_LENGTH = 36;
/** Finer steps would not show in so small a ring. */
const RING_STEPS = 32;

/** Isolated, or in Arabic a percentage would draw the speed's number away from its unit. */
const joinParts = (parts: string[]): string => parts.map(isolate).join(' · ');

/** Cuts the middle, since names in a batch differ at their ends. */
function shorten(name: string): string {
  const letters = Array.from(new Intl.Segmenter().segment(plainText(name)), ({ segment }) => segment);
  if (letters.length <= MAX_NAME_LENGTH) return letters.join('');
  const half = MAX_NAME_LENGTH / 2;
  return `${letters.slice(0, half).join('')}…${letters.slice(1 - half).join('')}`;
}

function describe({ name, status, size, received, speed }: DownloadView): string {
  const amount = size ? formatPercent(received / size) : formatBytes(received);
  const state = status === 'finishing' ? t`finishing` : t`waiting`;
  const pace = status === 'active' ? formatSpeed(speed) : state;
  return joinParts([shorten(name), amount, pace]);
}

function summarise({ running, queued, paused, speed, progress, followUps }: Totals): string {
  if (running === 0) {
    if (followUps) return t`Processing ${count(followUps, 'finished file')}`;
    if (queued > 0) return t`${count(queued, 'download')} queued`;
    return paused > 0 ? t`${count(paused, 'download')} paused` : t`No active downloads`;
  }
  const counts =
    queued > 0 ? t`${count(running)} downloading, ${count(queued)} queued` : t`${count(running)} downloading`;
  return joinParts([counts, ...(progress === null ? [] : [formatPercent(progress)]), formatSpeed(speed)]);
}

function pictureOf({ running, progress }: Totals): TrayPicture {
  if (running === 0) return { kind: 'idle' };
  return { kind: 'active', progress: progress === null ? null : Math.floor(progress * RING_STEPS) / RING_STEPS };
}

export function trayState(running: DownloadView[], totals: Totals): TrayState {
  const shown = running.length > MAX_LINES ? running.slice(0, MAX_LINES - 1) : running;
  const hidden = running.length - shown.length;
  return {
    picture: pictureOf(totals),
    summary: summarise(totals),
    lines: [...shown.map(describe), ...(hidden > 0 ? [t`and ${count(hidden)} more`] : [])],
    canPauseAll: totals.running + totals.queued > 0,
    canResumeAll: totals.paused > 0,
  };
}

/** Whole lines only, as many as fit in `maxLength`. */
export function trayTooltip({ summary, lines }: TrayState, maxLength: number): string {
  let tooltip = `${isolate('Sluice')}: ${summary}`;
  for (const line of lines) {
    if (tooltip.length + 1 + line.length > maxLength) break;
    tooltip += `\n${line}`;
  }
  return tooltip;
}
