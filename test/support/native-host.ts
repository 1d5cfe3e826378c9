// Starts the native host from a manifest and talks to it, as a browser does.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CHROMIUM_EXTENSION_ID, MAX_REPLY_BYTES, NATIVE_HOST_NAME } from '../../common/extension.ts';
import { readFrames, toFrame } from '../../main/native-host/frames.ts';
import { waitFor } from './wait-for.ts';

/** The manifest that the app writes for Chromium, under the root of a test's folders. */
export const chromiumManifest = (root: string) =>
  join(root, 'config', 'chromium', 'NativeMessagingHosts', `${NATIVE_HOST_NAME}.json`);

export function startHost(manifest: string, env: NodeJS.ProcessEnv) {
  const { path } = JSON.parse(readFileSync(manifest, 'utf8'));
  // A browser knows nothing of the profile.
  const child = spawn(path, [`chrome-extension://${CHROMIUM_EXTENSION_ID}/`], {
    env: { ...env, SLUICE_HOME: undefined },
    stdio: ['pipe', 'pipe', 'ignore'],
  });
  const replies = new Map();
  const closed = once(child, 'close');
  const reading = (async () => {
    for await (const { body } of readFrames(child.stdout, MAX_REPLY_BYTES)) {
      const { id, outcome } = JSON.parse(String(body));
      replies.set(id, outcome);
    }
  })();
  let lastId = 0;
  return {
    process: child,
    send(command: string, input: unknown) {
      const id = ++lastId;
      child.stdin.write(toFrame(JSON.stringify({ id, command, input })));
      return waitFor(`the reply to ${command}`, () => replies.get(id));
    },
    /** Gives the exit code once the host has ended and nothing holds its pipes. */
    async close() {
      child.stdin.end();
      await reading;
      return (await closed)[0];
    },
  };
}
