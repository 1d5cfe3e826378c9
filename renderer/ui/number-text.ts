import { MiB } from '../../common/limits.ts';
import { type Message, msg } from '../../common/message.ts';

// Each parser gives the number, or a sentence saying why the text is none.

export function parseCount(text: string, max: number): number | Message {
  const count = Number(text);
  return Number.isInteger(count) && count >= 1 && count <= max ? count : msg`Enter a whole number from 1 to ${max}.`;
}

/** From MiB/s to bytes a second. Rounds up, because a tiny limit that became 0 would mean none. */
export function parseSpeedLimit(text: string): number | Message {
  const limit = Math.ceil(Number(text) * MiB);
  return Number.isSafeInteger(limit) && Number(text) >= 0 ? limit : msg`Enter a speed in MiB/s, or leave it empty.`;
}

export const speedLimitText = (bytesPerSecond: number): string =>
  bytesPerSecond === 0 ? '' : String(Number((bytesPerSecond / MiB).toPrecision(4)));
