import { type CliRun, startCli } from './cli.ts';
import { waitFor } from './wait-for.ts';

export const TOKEN = 'hush-token';

export interface Served {
  url: string;
  run: CliRun;
  /** Calls the REST API with the token, unless `headers` say otherwise. */
  api(
    method: string,
    path: string,
    body?: unknown,
    headers?: Record<string, string>,
  ): Promise<{ status: number; headers: Headers; body }>;
}

/** Starts `sluice serve` on a free port, unless `args` name one. */
export async function startServe(
  { home, dir }: { home: string; dir: string },
  args: string[] = [],
  token = TOKEN,
  env: Record<string, string> = {},
): Promise<Served> {
  const run = startCli(['serve', '--port', '0', '--dir', dir, ...args], { home, env: { ...env, SLUICE_TOKEN: token } });
  let output = '';
  for (const stream of [run.child.stdout, run.child.stderr]) {
    stream.on('data', (text) => {
      output += text;
    });
  }
  const url = await waitFor('the server to listen', () => {
    if (run.child.exitCode !== null) throw new Error(`sluice serve ended: ${output}`);
    return /listening on (\S+) /.exec(output)?.[1];
  });
  async function api(method, path, body?, headers = { authorization: `Bearer ${token}` }) {
    const init = { method, headers: { 'content-type': 'application/json', ...headers }, body: JSON.stringify(body) };
    const response = await fetch(`${url}/api/v1${path}`, init);
    return { status: response.status, headers: response.headers, body: await response.json() };
  }
  return { url, run, api };
}
