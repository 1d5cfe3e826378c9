import { parse } from 'node-html-parser';
import { SluiceError } from '../../../../common/errors.ts';
import { plainText } from '../../../../common/format.ts';
import { msg } from '../../../../common/message.ts';
import { isGoogle } from '../origin.ts';
import { downloadDisabled, missingFile, privateFile, quotaExceeded } from '../problems.ts';

export const isSignInPage = ({ hostname, pathname }: URL): boolean =>
  hostname === 'accounts.google.com' || /^(\/a\/[^/]+)?(\/v3)?\/(ServiceLogin|signin|InteractiveLogin)/.test(pathname);

/** Where a warning page leads once confirmed, what an error page means, or nothing for a page that is neither. */
export function readPage(html: string, status: number, url: URL): URL | SluiceError | undefined {
  const page = parse(html);
  const textOf = (selector: string): string =>
    page
      .querySelectorAll(selector)
      .map(({ text }) => text)
      .join(' ');
  const captions = textOf('.uc-error-caption, .uc-error-subcaption');
  const said = `${textOf('title')} ${captions}`;
  // First, because this page also holds a sign-in link.
  if (/quota exceeded|too many users/i.test(said)) return quotaExceeded();

  const form = page.querySelector('form#download-form');
  const href =
    form?.getAttribute('action') ??
    page.querySelector('a#uc-download-link, a[href*="export=download"][href*="confirm="]')?.getAttribute('href');
  const next = href === undefined ? null : URL.parse(href, url.href);
  if (next) {
    if (!isGoogle(next))
      return new SluiceError(
        'bad-redirect',
        msg`Google Drive's confirmation form leads outside Google, so it was not sent.`,
      );
    for (const input of form?.querySelectorAll('input[type="hidden"][name]') ?? []) {
      next.searchParams.set(input.getAttribute('name') as string, input.getAttribute('value') ?? '');
    }
    return next;
  }
  if (/can['’]t download file|permission to download/i.test(said)) return downloadDisabled();
  if (status === 404 || status === 410) return missingFile();
  if (status === 401 || /sign.?in|access denied|need access/i.test(said)) return privateFile();
  if (captions.trim())
    return new SluiceError('web-page', msg`Google Drive says: ${plainText(captions).trim().slice(0, 300)}`);
  return undefined;
}
