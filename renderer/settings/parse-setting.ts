import { MiB } from '../../common/limits.ts';
import type { Parse } from './SettingField.tsx';

export const parseCount =
  (key: 'parallel' | 'connections', max: number): Parse =>
  (text) => {
    const count = Number(text);
    return Number.isInteger(count) && count >= 1 && count <= max
      ? { [key]: count }
      : `Enter a whole number from 1 to ${max}.`;
  };

export const parseSpeedLimit: Parse = (text) => {
  // Rounds up, because a tiny limit that became 0 would mean none.
  const speedLimit = Math.ceil(Number(text) * MiB);
  return Number.isSafeInteger(speedLimit) && Number(text) >= 0
    ? { speedLimit }
    : 'Enter a speed in MiB/s, or leave it empty.';
};

export const speedLimitText = (bytesPerSecond: number): string =>
  bytesPerSecond === 0 ? '' : String(Number((bytesPerSecond / MiB).toPrecision(4)));
