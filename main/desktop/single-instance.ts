import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { app } from 'electron';
import { type LaunchRequest, launchRequestSchema } from './launch-request.ts';

// Electron's own copy of the arguments is reordered, which parts `--dir` from its value, and its message
// is split at NUL bytes and trimmed, which can corrupt a structured value. Base64 survives both.
const encode = (request: LaunchRequest): string => Buffer.from(JSON.stringify(request)).toString('base64');

function decode(data: unknown): LaunchRequest {
  try {
    const { request } = data as { request: string };
    return launchRequestSchema.parse(JSON.parse(Buffer.from(request, 'base64').toString()));
  } catch {
    return { links: [], problem: 'The links of a second launch did not arrive. Paste them into this window.' };
  }
}

/** False when an app already runs on this profile; that one has then been handed the request. */
export function claimProfile(profileDir: string, request: LaunchRequest): boolean {
  // Electron keeps its lock in this folder, which makes it one lock for each profile.
  const chromiumDir = join(profileDir, 'chromium');
  mkdirSync(chromiumDir, { recursive: true, mode: 0o700 });
  app.setPath('userData', chromiumDir);
  return app.requestSingleInstanceLock({ request: encode(request) });
}

export function onSecondLaunch(listener: (request: LaunchRequest) => void): void {
  app.on('second-instance', (_event, _args, _cwd, data) => listener(decode(data)));
}
