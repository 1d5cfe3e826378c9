import { SluiceError } from '../../common/errors.ts';
import { MAX_URL_LENGTH } from '../../common/limits.ts';
import { type Message, msg, ungroupedCount } from '../../common/message.ts';
import { SCHEMES } from '../../common/schemes.ts';
import { VerbatimUrl } from '../../common/verbatim-url.ts';

const SCHEME = /^([a-z][a-z\d+.-]*):(?!\d+(?:[/?#]|$))/i;
/** Without a scheme, only what can hardly be anything but a host counts as one. */
const BARE_HOST =
  /^(\/\/)?(localhost|\[[\da-f:]+\]|\d{1,3}(\.\d{1,3}){3}|([\p{L}\p{N}_-]+\.)+\p{L}[\p{L}\p{N}-]+|[\w-]+(?=:\d))(:\d+)?([/?#]|$)/iu;

/** `zip`, `sh` and `md` are top-level domains too, so a name with nothing after it needs a sign of being a host. */
const SURE_HOST = /^www\.|^localhost$|^[\d.]+$|[/:?]|\.(com|org|net|edu|gov|io|test|invalid)$/i;

const hasBareHost = (text: string): boolean => BARE_HOST.test(text) && SURE_HOST.test(text);

/** Whether a word or cell of a list was meant as a link, valid or not. Dates, times and numbers were not. */
export function looksLikeLink(text: string): boolean {
  const start = text.slice(0, 300);
  if (/^(?:[a-z][a-z\d+.-]*:\/\/|https?:|https?\/\/|magnet:\?)/i.test(start)) return true;
  return /^(?:www\.|[^\s/]+\/|\/\/)/i.test(start) && hasBareHost(start);
}

export const NOT_A_LINK = msg`Not a valid link. One looks like https://example.com/file.zip.`;

const invalid = (message: Message): SluiceError => new SluiceError('invalid-input', message);

/**
 * A link in its normal form, with its query as written. One without a scheme means https.
 * Errors never repeat it, as it may hold a password.
 */
export function parseLink(text: string): string {
  const trimmed = text.trim();
  if (trimmed.length > MAX_URL_LENGTH)
    throw invalid(msg`A link may have at most ${ungroupedCount(MAX_URL_LENGTH, 'character')}.`);
  const scheme = SCHEME.exec(trimmed)?.[1]?.toLowerCase();
  if (scheme !== undefined && !SCHEMES.includes(scheme)) {
    throw new SluiceError(
      'unsupported',
      msg`Unsupported scheme "${scheme.slice(0, 20)}:". Sluice downloads http, https, ftp, ftps and sftp links.`,
    );
  }
  const url = scheme
    ? VerbatimUrl.parse(trimmed)
    : hasBareHost(trimmed) && VerbatimUrl.parse(`https://${trimmed.replace(/^\/\//, '')}`);
  if (!url || url.hostname === '') throw invalid(NOT_A_LINK);
  return url.href;
}

/** The link without its user name and password, fit to show and store. */
export function publicLink(link: string): string {
  if (!link.includes('@')) return link;
  return link.replace(/^([a-z][a-z\d+.-]*:\/\/)[^/?#]*@/i, '$1');
}
