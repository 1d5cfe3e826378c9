// Figures and dates in the current language. In English they are those of the command line.
import * as english from '../format.ts';
import { type Message, msg } from '../message.ts';
import { current } from './current.ts';

const isEnglish = (): boolean => current.language === 'en';

/** Latin digits in Arabic too, since they stand beside ports, versions and checksums. */
const locale = (): string => `${current.language}-u-nu-latn`;

/** Making a format is slow, and every row needs several. */
const formats = new Map<string, Intl.NumberFormat>();

export function formatNumber(number: number, options?: Intl.NumberFormatOptions): string {
  const name = current.language + JSON.stringify(options);
  const format = formats.get(name) ?? new Intl.NumberFormat(locale(), options);
  formats.set(name, format);
  return format.format(number);
}

/** Intl knows no binary units, so the catalogues name them. */
const BYTE_UNITS = [msg`${0} B`, msg`${0} KiB`, msg`${0} MiB`, msg`${0} GiB`, msg`${0} TiB`, msg`${0} PiB`];
const PER_SECOND = msg`${0}/s`;

const withUnit = (figure: string, { key = '' }: Message): string => (current.find(key) ?? key).replace('{{0}}', figure);

export function formatBytes(bytes: number): string {
  if (isEnglish()) return english.formatBytes(bytes);
  const { value, unit, decimals } = english.scaleBytes(bytes);
  const figure = formatNumber(value, { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
  return withUnit(figure, BYTE_UNITS[unit] as Message);
}

export const formatSpeed = (bytesPerSecond: number): string => withUnit(formatBytes(bytesPerSecond), PER_SECOND);

export function formatDuration(seconds: number): string {
  if (isEnglish()) return english.formatDuration(seconds);
  const parts = english.splitDuration(seconds);
  return parts.map(([amount, unit]) => formatNumber(amount, { style: 'unit', unit })).join(' ');
}

/** Rounds down, so that 100% means whole. */
export const formatPercent = (fraction: number): string =>
  isEnglish() ? english.formatPercent(fraction) : formatNumber(Math.floor(fraction * 100) / 100, { style: 'percent' });

/** English leaves the order of day and month to the system. */
export const formatDate = (
  time: number | Date,
  options: Intl.DateTimeFormatOptions = { dateStyle: 'medium', timeStyle: 'short' },
): string => new Date(time).toLocaleString(isEnglish() ? undefined : locale(), options);
