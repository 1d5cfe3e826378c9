import { createElement, Fragment, type ReactElement, type ReactNode } from 'react';
import type { LogEntry } from '../../common/downloads.ts';
import { type Message, type MessageValue, msg } from '../../common/message.ts';

export { formatBytes, formatDuration, formatPercent, formatSpeed } from '../../common/format.ts';
export { byteSize, count, duration } from '../../common/message.ts';

type Tag = (parts: TemplateStringsArray, ...values: (MessageValue | undefined)[]) => string;

export const translate = (message: Message | LogEntry): string => ('text' in message ? message.text : message.message);

export const t: Tag = (parts, ...values) => translate(msg(parts, ...values));

/** tAs('verb')`Download`, for English text that has two meanings. */
export const tAs = (_meaning: string): Tag => t;

/** rich`Press ${<kbd>Enter</kbd>} to start.` */
export function rich(parts: TemplateStringsArray, ...values: (MessageValue | ReactElement)[]): ReactNode {
  const shown = values.map((value) => (typeof value === 'object' && 'props' in value ? value : t`${value}`));
  return createElement(Fragment, null, ...parts.flatMap((part, index) => [part, shown[index]]));
}

export const formatNumber = (number: number): string => number.toLocaleString('en-US');

export const formatDate = (
  time: number | Date,
  options: Intl.DateTimeFormatOptions = { dateStyle: 'medium', timeStyle: 'short' },
): string => new Date(time).toLocaleString(undefined, options);

export const formatList = (items: string[]): string => new Intl.ListFormat('en-GB').format(items);

/** A name or link that stands outside a translated sentence, kept from reordering right-to-left text around it. */
export const isolate = (text: string): string => text;
