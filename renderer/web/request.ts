import { API_ROOT } from '../../common/api-paths.ts';
import type { Outcome } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';

export const NO_ANSWER = msg`The server does not answer. Check that Sluice is running.`;

/** Calls the server that sent this page, with its login cookie. A body makes it a POST. */
export async function request<Data>(path: string, body?: unknown): Promise<Outcome<Data>> {
  const post = { method: 'POST', headers: { 'content-type': 'application/json' }, body: JSON.stringify(body) };
  try {
    return await (await fetch(API_ROOT + path, body === undefined ? {} : post)).json();
  } catch {
    return {
      ok: false,
      error: { code: 'network', ...NO_ANSWER },
    };
  }
}
