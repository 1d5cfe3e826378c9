import { contentOf } from '../content.ts';
import type { Reply } from '../reply.ts';

export function textReply(status: number, type: string, text: string, headers = {}): Reply {
  const content = contentOf(text);
  return { status, headers: { 'content-type': type, ...headers }, body: { content, start: 0, end: content.size } };
}

export const json = (value: unknown, status = 200) => textReply(status, 'application/json', JSON.stringify(value));

export const apiError = (code: number, reason: string) =>
  json({ error: { code, message: reason, errors: [{ domain: 'global', reason, message: reason }] } }, code);

export const escapeHtml = (text: string) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

export const page = (title: string, body: string, status = 200, headers = {}) =>
  textReply(
    status,
    'text/html; charset=utf-8',
    `<!DOCTYPE html><html><head><title>${escapeHtml(title)}</title></head><body>${body}</body></html>`,
    headers,
  );

export const automatedQueries = (status = 403) =>
  page(
    'Sorry...',
    "<h1>We're sorry...</h1><p>... but your computer or network may be sending automated queries.</p>",
    status,
  );

export const attachment = (name: string) => ({
  'content-disposition': `attachment; filename="x"; filename*=UTF-8''${encodeURIComponent(name)}`,
});
