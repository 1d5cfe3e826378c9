// Runs inside the client's network namespace: starts `sluice serve`, seeks, and prints the times as JSON.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startServe, TOKEN } from '../support/serve.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';

export interface SeekOrder {
  url: string;
  caFile: string;
  options?: object;
  /** Further downloads on the same link. */
  others: number;
  bytes: number;
  offsets: number[];
}

/** Long enough for the downloads to fill the link and its queue. */
const FILL_MS = 3000;

const { url, caFile, options, others, bytes, offsets }: SeekOrder = JSON.parse(process.argv[2]);
execFileSync('ip', ['link', 'set', 'lo', 'up'], { env: { PATH: `${process.env.PATH}:/usr/sbin:/sbin` } });
const root = makeTempFolder();
const folders = { home: join(root, 'profile'), dir: join(root, 'downloads') };
const served = await startServe(folders, [], TOKEN, { NODE_EXTRA_CA_CERTS: caFile });

async function seek(id: string, offset: number) {
  const began = performance.now();
  const headers = { authorization: `Bearer ${TOKEN}`, range: `bytes=${offset}-` };
  const reply = await fetch(`${served.url}/api/v1/downloads/${id}/stream`, { headers });
  let first: number;
  let received = 0;
  for await (const chunk of reply.body) {
    first ??= performance.now() - began;
    received += chunk.length;
    if (received >= bytes) return { first, all: performance.now() - began };
  }
  throw new Error(`The stream ended early, with status ${reply.status}.`);
}

try {
  const links = Array.from({ length: others + 1 }, (_, index) => `${url}?${index}`);
  const [id] = (await served.api('POST', '/downloads', { links, ...options })).body.data.ids;
  const seeks = [];
  for (const offset of offsets) {
    await sleep(FILL_MS);
    seeks.push(await seek(id, offset));
  }
  console.log(JSON.stringify(seeks));
} finally {
  await served.run.stop('SIGKILL');
  removeFolder(root);
}
