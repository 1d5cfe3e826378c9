import { SluiceError } from '../../../../common/errors.ts';
import { msg } from '../../../../common/message.ts';
import type { Client } from '../../accounts/authority.ts';

/** Reads the credentials JSON that Google's console offers for download. */
export function parseClientFile(text: string): Client {
  let content: { installed?: Record<string, unknown>; web?: unknown } | null = null;
  try {
    content = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch {
    // The parser's message would quote the file, secret included.
  }
  const { client_id: id, client_secret: secret } = content?.installed ?? {};
  if (typeof id === 'string' && typeof secret === 'string') return { id, secret };
  const cause = content?.web
    ? msg`These credentials are for a web application.`
    : msg`This is not Google's credentials JSON.`;
  throw new SluiceError(
    'invalid-input',
    msg`${cause} Create an OAuth client of the type "Desktop app" and download its JSON.`,
  );
}
