import { contentOf } from '../content.ts';
import type { Reply } from '../reply.ts';

export const SIGN_IN_HTML = '<!DOCTYPE html><html><title>Sign in</title><form method="post"></form></html>';

export function page(text: string, type: string | undefined, status = 200): Reply {
  const content = contentOf(text);
  return {
    status,
    headers: { 'content-type': type, 'content-length': content.size },
    body: { content, start: 0, end: content.size },
  };
}

export const signInPage = (size = 0) => page(SIGN_IN_HTML.padEnd(size), 'text/html; charset=utf-8');
export const jsonErrorPage = () => page('{"error":"token expired"}', 'application/json');
export const untypedPage = () => page(SIGN_IN_HTML, undefined);
export const emptyPage = () => page('', 'text/plain');
