import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { startGoogle } from '../support/google/stand-in.ts';
import { waitFor } from '../support/wait-for.ts';

/** Runs `sluice login google` and plays the browser. */
export async function logIn(rig, env, args = [], visit = (url) => fetch(url)) {
  const run = rig.sluice(['login', 'google', '--no-browser', ...args], { env });
  let output = '';
  run.child.stdout.on('data', (text) => {
    output += text;
  });
  await visit(await waitFor('the sign-in address', () => /^http\S+\n/m.exec(output)?.[0].trim()));
  return run.done;
}

export async function withGoogle(rig, items) {
  const google = await startGoogle(items);
  rig.defer(google.close);
  const { env } = google;
  return { google, get: (...args) => rig.get(args, { env }), logIn: (...more) => logIn(rig, env, ...more) };
}

/** Every file below a folder, with its text. */
export const treeOf = (dir) =>
  Object.fromEntries(
    readdirSync(dir, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((path) => [relative(dir, path), readFileSync(path, 'utf8')]),
  );

export const errorsOf = ({ events }) => events.flatMap(({ error }) => error ?? []);
