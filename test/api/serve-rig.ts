import { request } from 'node:http';
import { startServe } from '../support/serve.ts';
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
  return { ...served, add, until };
}

/** For headers that fetch will not send, and for streams. */
export const rawGet = (url, headers) =>
  new Promise((resolve, reject) => request(url, { headers, agent: false }, resolve).on('error', reject).end());
