// A launch leaves its request in a folder for whichever process holds the profile. Electron's own message
// will not do: it reorders the arguments, which parts `--dir` from its value, and holds only 32 KiB.
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type LaunchRequest, launchRequestSchema } from './launch-request.ts';

export function postRequest(inbox: string, request: LaunchRequest): void {
  // Links may hold passwords.
  mkdirSync(inbox, { recursive: true, mode: 0o700 });
  const path = join(inbox, `${Date.now()}-${process.pid}`);
  writeFileSync(`${path}.tmp`, JSON.stringify(request), { mode: 0o600 });
  renameSync(`${path}.tmp`, `${path}.json`);
}

function takeRequest(path: string): LaunchRequest {
  try {
    return launchRequestSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  } catch {
    return { links: [], problem: 'unreadable' };
  } finally {
    rmSync(path, { force: true });
  }
}

/** Oldest first. Each is given once. */
export function takeRequests(inbox: string): LaunchRequest[] {
  mkdirSync(inbox, { recursive: true, mode: 0o700 });
  const names = readdirSync(inbox).filter((name) => name.endsWith('.json'));
  return names.sort().map((name) => takeRequest(join(inbox, name)));
}
