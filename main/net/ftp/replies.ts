import { plainText } from '../../../common/format.ts';
import { msg } from '../../../common/message.ts';
import { decodeBytes } from '../../files/names/charsets.ts';
import { RetryableError } from '../retry/retryable-error.ts';

export interface FtpReply {
  code: number;
  /** Its last line, without the code. */
  text: string;
}

/** Servers announce their session limit with 421, but also with 530 and 550. */
const TOO_MANY =
  /too many|maximum|max\.? |limit (reached|exceeded)|(user|connection|session) limit|try (again )?later/i;

export const isPositive = ({ code }: FtpReply): boolean => code >= 200 && code < 300;

export const isBusy = ({ code, text }: FtpReply): boolean => code === 421 || (code >= 400 && TOO_MANY.test(text));

export const quoted = ({ code, text }: FtpReply): string =>
  `(FTP ${code}: ${plainText(decodeBytes(Buffer.from(text.slice(0, 120), 'latin1'))).replace(/\.$/, '')})`;

export const serverBusy = (url: URL, reply: FtpReply): RetryableError =>
  new RetryableError('busy', 'server-busy', msg`${url.host} is busy ${quoted(reply)}.`);

export function errorOfReply(url: URL, reply: FtpReply): RetryableError {
  // A 550 often repeats the file's name, which may hold any words.
  if (reply.code !== 550 && isBusy(reply)) return serverBusy(url, reply);
  if (reply.code < 500) return new RetryableError('server', 'bad-reply', msg`${url.host} failed ${quoted(reply)}.`);
  if (reply.code !== 550) return new RetryableError('denied', 'bad-reply', msg`${url.host} refused ${quoted(reply)}.`);
  if (/too many|maximum number/i.test(reply.text)) return serverBusy(url, reply);
  return /denied|not allowed/i.test(reply.text)
    ? new RetryableError('denied', 'access-denied', msg`${url.host} refused access ${quoted(reply)}.`)
    : new RetryableError(
        'denied',
        'not-found',
        msg`${url.host} has no such file, or will not give it ${quoted(reply)}.`,
      );
}

/** The date in a reply to MDTM, such as `20240131235959.123`. */
export function dateIn({ code, text }: FtpReply): number | null {
  const iso = text.trim().replace(/^(\d{4})(\d\d)(\d\d)(\d\d)(\d\d)(\d\d(?:\.\d+)?)$/, '$1-$2-$3T$4:$5:$6Z');
  const date = code === 213 && iso.endsWith('Z') ? Date.parse(iso) : Number.NaN;
  return Number.isNaN(date) ? null : date;
}

/** The port in a reply to EPSV or PASV. PASV's address is ignored: it is often private, and could name any host. */
export function dataPortIn({ code, text }: FtpReply): number | undefined {
  const [, high, low] = /\d,\s*\d+,\s*\d+,\s*\d+,\s*(\d+),\s*(\d+)/.exec(text) ?? [];
  const port = code === 229 ? Number(/\((.)\1\1(\d+)\1\)/.exec(text)?.[2]) : Number(high) * 256 + Number(low);
  return (code === 227 || code === 229) && port > 0 && port < 65_536 ? port : undefined;
}
