import { countOf, formatBytes, formatDuration } from './format.ts';

/** A figure that each language writes in its own way. A count keeps its noun, so that the plural can be chosen. */
export type Quantity = Count | { bytes: number } | { seconds: number };

export interface Count {
  count: number;
  noun: string;
  /** Only where it is not the noun with an s. */
  plural?: string;
  /** English writes it as 16384. */
  isUngrouped?: boolean;
}

export type MessageValue = string | number | Quantity | Message;

/** Words for the user, as plain data that can be stored, sent and translated. */
export interface Message {
  /** The English text. */
  message: string;
  /** The same with `{{0}}`, `{{1}}` and so on for the values. Older records have none. */
  key: string | undefined;
  values?: MessageValue[];
}

/** `count(3, 'file')` is "3 files", `count(3, 'line was', 'lines were')` is "3 lines were", and `count(3)` is "3". */
export const count = (count: number, noun = '', plural?: string): Count => ({ count, noun, ...(plural && { plural }) });
/** For English text that a release gave without a thousands separator. Other languages write it as any count. */
export const ungroupedCount = (amount: number, noun: string): Count => ({ count: amount, noun, isUngrouped: true });
export const byteSize = (bytes: number): Quantity => ({ bytes });
export const duration = (seconds: number): Quantity => ({ seconds });

/** The message alone, without the other fields of the error or problem that carries it. */
export const messageOf = ({ message, key, values }: Message): Message => ({
  message,
  key,
  ...(values && { values }),
});

/** For English text that cannot be a key, such as a library's. Other languages get the translation of `message`. */
export const withEnglish = (english: string, message: Message): Message => ({ ...message, message: english });

function inEnglish(value: MessageValue): string {
  if (typeof value !== 'object') return String(value);
  if ('message' in value) return value.message;
  if ('count' in value) {
    const text = countOf(value.count, value.noun, value.plural);
    return value.isUngrouped ? text.replaceAll(',', '') : text;
  }
  return 'bytes' in value ? formatBytes(value.bytes) : formatDuration(value.seconds);
}

function toValue(value: MessageValue | undefined): MessageValue {
  if (value === undefined) return String(value);
  return typeof value === 'object' && 'message' in value ? messageOf(value) : value;
}

/** msg`The folder ${dir} is missing.` Write whole sentences, because word order differs between languages. */
export function msg(parts: TemplateStringsArray, ...given: (MessageValue | undefined)[]): Message {
  const values = given.map(toValue);
  const fill = (fillers: string[]): string => parts.map((part, index) => part + (fillers[index] ?? '')).join('');
  return {
    message: fill(values.map(inEnglish)),
    key: fill(values.map((_, index) => `{{${index}}}`)),
    ...(values.length > 0 && { values }),
  };
}
