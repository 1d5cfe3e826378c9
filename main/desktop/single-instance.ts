import { lstatSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { postRequest, takeRequests } from './launch-inbox.ts';
import { type LaunchRequest, readLaunchRequest } from './launch-request.ts';
import { isHiddenFlag } from './preferences/login-arguments.ts';

/** Chromium sends the first app its arguments in one 32 KiB message, and kills that app if it does not fit. */
const MAX_ARGUMENT_BYTES = 24 * 1024;

const inboxOf = (profileDir: string): string => join(profileDir, 'launches');

export const ownLaunchRequest = (): LaunchRequest =>
  readLaunchRequest({ args: process.argv.slice(1), cwd: process.cwd(), namesAppFolder: Boolean(process.defaultApp) });

/** Leaves this launch's links for the profile's app. True when this process is to be that app. */
export function claimProfile(profileDir: string): boolean {
  // Electron keeps its lock in this folder, which makes it one lock for each profile.
  const chromiumDir = join(profileDir, 'chromium');
  mkdirSync(chromiumDir, { recursive: true, mode: 0o700 });
  app.setPath('userData', chromiumDir);

  const args = process.argv.slice(1);
  const request = ownLaunchRequest();
  const hasRequest = request.links.length > 0 || request.problem !== undefined || request.offers !== undefined;
  if (hasRequest) postRequest(inboxOf(profileDir), request);

  const isTooLong = request.links.length > 0 && Buffer.byteLength(args.join(' ')) > MAX_ARGUMENT_BYTES;
  if (isTooLong && lstatSync(join(chromiumDir, 'SingletonLock'), { throwIfNoEntry: false })) {
    const links = new Set(request.links);
    app.relaunch({ args: args.filter((argument) => !links.has(argument)) });
    return false;
  }
  return app.requestSingleInstanceLock();
}

/** Calls `listener` now, for the launches so far, and again at each later one. */
export function followLaunches(
  profileDir: string,
  listener: (requests: LaunchRequest[], isFirst: boolean) => void,
): void {
  app.on('second-instance', (_event, args) => {
    const requests = takeRequests(inboxOf(profileDir));
    // Two browsers may start the app at once, and neither wants its window.
    if (requests.length > 0 || !args.some(isHiddenFlag)) listener(requests, false);
  });
  listener(takeRequests(inboxOf(profileDir)), true);
}
