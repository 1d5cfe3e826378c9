import type { LogEntry } from '../downloads.ts';
import { countOf } from '../format.ts';
import { type Count, type Message, type MessageValue, msg } from '../message.ts';
import { isolate } from './bidi.ts';
import { current } from './current.ts';
import { formatBytes, formatDuration, formatNumber } from './figures.ts';
import { hasWords, keyWithMeaning, pluralKey } from './keys.ts';

type Tag = (parts: TemplateStringsArray, ...values: (MessageValue | undefined)[]) => string;

const isCount = (value: MessageValue): value is Count => typeof value === 'object' && 'count' in value;

function formatCount(value: Count): string {
  if (value.noun === '') return formatNumber(value.count);
  const phrase = current.find(pluralKey('{{0}}', 0, value), value.count);
  return phrase?.replace('{{0}}', formatNumber(value.count)) ?? countOf(value.count, value.noun, value.plural);
}

function formatValue(value: MessageValue): string {
  if (typeof value === 'number') return String(value);
  if (typeof value === 'string') return isolate(value);
  if ('message' in value) return translate(value);
  if ('count' in value) return formatCount(value);
  return 'bytes' in value ? formatBytes(value.bytes) : formatDuration(value.seconds);
}

/** A sentence with placeholders, and the text for each. */
export interface Sentence {
  pattern: string;
  fillers: string[];
}

/** The first count chooses the plural form of the whole sentence. Any other is a phrase of its own. */
export function findSentence(key: string, values: MessageValue[]): Sentence | undefined {
  const fillers = values.map(formatValue);
  const lead = values.find(isCount);
  if (lead) {
    const index = values.indexOf(lead);
    const pattern = current.find(pluralKey(key, index, lead), lead.count);
    if (pattern) return { pattern, fillers: fillers.with(index, formatNumber(lead.count)) };
  }
  const pattern = hasWords(key) ? current.find(key) : key;
  return pattern === undefined ? undefined : { pattern, fillers };
}

/** The sentence's own text and the fillers, in order. */
export const fill = <Filler>(pattern: string, fillers: Filler[]): (string | Filler | undefined)[] =>
  pattern.split(/\{\{(\d+)\}\}/).map((piece, index) => (index % 2 === 0 ? piece : fillers[Number(piece)]));

/** What no catalogue knows, such as a message that an older version stored, stays English. */
export function translate(message: Message | LogEntry): string {
  const english = 'message' in message ? message.message : message.text;
  if (current.language === 'en') return english;
  const sentence = message.key === undefined ? undefined : findSentence(message.key, message.values ?? []);
  return sentence ? fill(sentence.pattern, sentence.fillers).join('') : isolate(english);
}

/** t`Pause ${name}` */
export const t: Tag = (parts, ...values) => translate(msg(parts, ...values));

/** tAs('verb')`Download`, for English text that has two meanings. */
export const tAs =
  (meaning: string): Tag =>
  (parts, ...values) => {
    const message = msg(parts, ...values);
    return translate({ ...message, key: keyWithMeaning(message.key ?? '', meaning) });
  };
