const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

/** Three significant digits, so that a changing figure keeps its width. */
export function formatBytes(bytes: number): string {
  let value = bytes;
  let unit = 0;
  while (value >= 999.5 && unit < UNITS.length - 1) {
    value /= 1024;
    unit++;
  }
  const decimals = unit === 0 || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
  return `${value.toFixed(decimals)} ${UNITS[unit]}`;
}

export const formatSpeed = (bytesPerSecond: number): string => `${formatBytes(bytesPerSecond)}/s`;

/** Bytes a second from `500K`, `5M` or `1.5G`, in powers of 1,024 as curl and aria2 count. */
export function parseSpeed(text: string): number | undefined {
  const [, amount, unit = ''] = /^(\d+(?:\.\d+)?)\s*(?:([kmg])i?)?b?(?:\/s)?$/i.exec(text) ?? [];
  return amount === undefined
    ? undefined
    : Math.ceil(Number(amount) * 1024 ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0));
}

export function formatDuration(seconds: number): string {
  const whole = Math.ceil(seconds);
  const pair = (large: number, largeUnit: string, small: number, smallUnit: string): string =>
    `${Math.floor(large)} ${largeUnit} ${String(Math.floor(small)).padStart(2, '0')} ${smallUnit}`;
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return pair(whole / 60, 'min', whole % 60, 's');
  if (whole < 86_400) return pair(whole / 3600, 'h', (whole % 3600) / 60, 'min');
  return pair(whole / 86_400, 'd', (whole % 86_400) / 3600, 'h');
}

/** Rounds down, so that 100% means whole. */
export const formatPercent = (fraction: number): string => `${Math.floor(fraction * 100)}%`;

export const countOf = (count: number, noun: string, plural = noun && `${noun}s`): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`.trimEnd();

/** Text from a user or server without the characters that steer a terminal or reorder what is shown. */
export const plainText = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, ' ');
