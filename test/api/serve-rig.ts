import { request } from 'node:http';
import { startServe, TOKEN } from '../support/serve.ts';
import { waitFor } from '../support/wait-for.ts';

export async function serve(rig, ...options) {
  const served = await startServe(rig, ...options);
  rig.defer(() => served.run.stop('SIGKILL'));
  const add = async (link, more = {}) =>
    (await served.api('POST', '/downloads', { links: [link], ...more })).body.data.ids[0];
  const until = (id, status) =>
    waitFor(
      `it to be ${status}`,
      async () => (await served.api('GET', `/downloads/${id}`)).body.data.status === status,
    );
  return { ...served, add, until, call: rpcAt(served.url) };
}

/** For headers that fetch will not send, and for streams. */
export const rawGet = (url, headers) =>
  new Promise((resolve, reject) => request(url, { headers, agent: false }, resolve).on('error', reject).end());

/** Calls aria2's methods on the server at `url`. Gives the result, or throws the error's message. */
export const rpcAt =
  (url) =>
  async (method, ...params) => {
    const body = JSON.stringify({ id: 1, method: `aria2.${method}`, params: [`token:${TOKEN}`, ...params] });
    const { result, error } = await (await fetch(`${url}/jsonrpc`, { method: 'POST', body })).json();
    if (error) throw new Error(error.message);
    return result;
  };
