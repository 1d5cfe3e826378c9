import { InvalidArgumentError } from 'commander';
import { parseSpeed } from '../../common/format.ts';
import type { VideoQuality } from '../../common/video.ts';

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

export function speed(text: string): number {
  const value = parseSpeed(text);
  if (value === undefined) throw new InvalidArgumentError('It must be a speed such as 500K or 5M.');
  return value;
}

export function speedOrAuto(text: string): number | 'auto' {
  const value = text === 'auto' ? text : parseSpeed(text);
  if (value === undefined) throw new InvalidArgumentError('It must be a speed such as 500K or 5M, or auto.');
  return value;
}

export function quality(text: string): VideoQuality {
  if (text === 'best' || text === 'audio') return text;
  if (/^[1-9]\d{0,3}p?$/.test(text)) return Number.parseInt(text, 10);
  throw new InvalidArgumentError('It must be best, audio, or a height such as 720.');
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
