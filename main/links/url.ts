import { SluiceError } from '../../common/errors.ts';
import { MAX_URL_LENGTH } from '../../common/limits.ts';

const SCHEME = /^([a-z][a-z\d+.-]*):(?!\d+(?:[/?#]|$))/i;
/** Without a scheme, only what can hardly be anything but a host counts as one. */
const BARE_HOST =
  /^(\/\/)?(localhost|\[[\da-f:]+\]|\d{1,3}(\.\d{1,3}){3}|([\p{L}\p{N}_-]+\.)+\p{L}[\p{L}\p{N}-]+|[\w-]+(?=:\d))(:\d+)?([/?#]|$)/iu;

const invalid = (message: string): SluiceError => new SluiceError('invalid-input', message);

/** A link in its normal form. One without a scheme means https. Errors never repeat it, as it may hold a password. */
export function parseLink(text: string): string {
  const trimmed = text.trim();
  if (trimmed.length > MAX_URL_LENGTH) throw invalid(`A link may have at most ${MAX_URL_LENGTH} characters.`);
  const scheme = SCHEME.exec(trimmed)?.[1]?.toLowerCase();
  if (scheme !== undefined && scheme !== 'http' && scheme !== 'https') {
    throw new SluiceError(
      'unsupported',
      `Unsupported scheme "${scheme.slice(0, 20)}:". Sluice downloads http and https links.`,
    );
  }
  const url = scheme
    ? URL.parse(trimmed)
    : BARE_HOST.test(trimmed) && URL.parse(`https://${trimmed.replace(/^\/\//, '')}`);
  if (!url) throw invalid('Not a valid link. One looks like https://example.com/file.zip.');
  return url.href;
}

/** The link without its user name and password, fit to show and store. */
export function publicLink(link: string): string {
  if (!link.includes('@')) return link;
  return link.replace(/^([a-z][a-z\d+.-]*:\/\/)[^/?#]*@/i, '$1');
}
