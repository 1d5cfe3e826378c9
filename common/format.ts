const UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

/** Three significant digits, so that a changing figure keeps its width. */
export function scaleBytes(bytes: number): { value: number; unit: number; decimals: number } {
  let value = bytes;
  let unit = 0;
  while (value >= 999.5 && unit < UNITS.length - 1) {
    value /= 1024;
    unit++;
  }
  const decimals = unit === 0 || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
  return { value, unit, decimals };
}

export function formatBytes(bytes: number): string {
  const { value, unit, decimals } = scaleBytes(bytes);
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

const TIME_UNITS = { second: 's', minute: 'min', hour: 'h', day: 'd' };

/** The largest unit that fits, and the next. */
export function splitDuration(seconds: number): [amount: number, unit: keyof typeof TIME_UNITS][] {
  const whole = Math.ceil(seconds);
  const parts: ReturnType<typeof splitDuration> = [
    [Math.floor(whole / 86_400), 'day'],
    [Math.floor(whole / 3600) % 24, 'hour'],
    [Math.floor(whole / 60) % 60, 'minute'],
    [whole % 60, 'second'],
  ];
  const first = parts.findIndex(([amount]) => amount > 0);
  return parts.slice(first).slice(0, 2);
}

export const formatDuration = (seconds: number): string =>
  splitDuration(seconds)
    .map(([amount, unit], index) => `${String(amount).padStart(index + 1, '0')} ${TIME_UNITS[unit]}`)
    .join(' ');

/** Rounds down, so that 100% means whole. */
export const formatPercent = (fraction: number): string => `${Math.floor(fraction * 100)}%`;

export const pluralOf = (noun: string): string => noun && `${noun}s`;

export const countOf = (count: number, noun: string, plural = pluralOf(noun)): string =>
  `${count.toLocaleString('en-US')} ${count === 1 ? noun : plural}`.trimEnd();

/** Text from a user or server without the characters that steer a terminal or reorder what is shown. */
export const plainText = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, ' ');
