import { InvalidArgumentError } from 'commander';

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    const value = /^\d+$/.test(text) ? Number(text) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };

/** Bytes a second from `500K`, `5M` or `1.5G`, in powers of 1,024 as curl and aria2 count. */
export function speed(text: string): number {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*(?:([kmg])i?)?b?(?:\/s)?$/i.exec(text) ?? [];
  if (amount === undefined) throw new InvalidArgumentError('It must be a speed such as 500K or 5M.');
  return Math.ceil(Number(amount) * 1024 ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0));
}

export const repeated = (value: string, earlier: string[] = []): string[] => [...earlier, value];
