// What the user typed, as options. Each throws an error that says what to type instead.
import { SluiceError } from '../../common/errors.ts';
import { MiB } from '../../common/limits.ts';
import { type Message, msg } from '../../common/message.ts';
import type { Server } from '../stored-options.ts';

function refuse(reason: Message): never {
  throw new SluiceError('invalid-input', reason);
}

const eachWord = (typed: string, parse: (word: string) => string): string[] => [
  ...new Set(
    typed
      .toLowerCase()
      .split(/[\s,;]+/)
      .filter(Boolean)
      .map(parse),
  ),
];

const asAddress = (typed: string): URL | null => URL.parse(typed.includes('://') ? typed : `http://${typed}`);

export function parseMebibytes(typed: string): number {
  if (!/^\d{1,7}([.,]\d+)?$/.test(typed.trim())) refuse(msg`Type a number of MiB, such as 1 or 0.5.`);
  return Math.round(Number(typed.replace(',', '.')) * MiB);
}

export const parseTypes = (typed: string): string[] =>
  eachWord(
    typed,
    (word) => /^\*?\.?(\w+(?:\.\w+)*)$/.exec(word)?.[1] ?? refuse(msg`${word} is not a file ending such as zip.`),
  );

export const parseSites = (typed: string): string[] =>
  eachWord(typed, (word) => {
    const host = asAddress(word.replace(/^\*?\./, ''))?.hostname ?? '';
    return /^([\w-]+(\.[\w-]+)*|\[[\da-f:]+\])$/.test(host)
      ? host
      : refuse(msg`${word} is not a site such as example.com.`);
  });

export function parseServer(address: string, token: string): Server {
  const url = asAddress(address.trim());
  if (!url || !/^https?:$/.test(url.protocol)) refuse(msg`Type the server's address, such as http://nas.local:6800.`);
  if (!/^[\x20-\x7e]+$/.test(token.trim())) refuse(msg`Type the token that the server was started with.`);
  return { address: url.origin, token: token.trim() };
}
