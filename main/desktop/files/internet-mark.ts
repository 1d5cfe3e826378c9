import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { stat, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { DownloadView } from '../../../common/downloads.ts';
import { type Message, msg } from '../../../common/message.ts';
import { unlessMissing } from '../../files/disk-errors.ts';

/** Zone 3 is the internet. The mark travels with the file, and a path or query may be a secret, so only the origin. */
const zoneIdentifier = (url: string): string => `[ZoneTransfer]\r\nZoneId=3\r\nHostUrl=${new URL(url).origin}/\r\n`;

/** Flags (downloaded, and not yet approved by the user), seconds in hex, the app, and an event id. */
export const quarantineValue = (atMs: number, eventId: string): string =>
  `0081;${Math.floor(atMs / 1000).toString(16)};Sluice;${eventId.toUpperCase()}`;

async function markFile(path: string, url: string, platform: NodeJS.Platform): Promise<void> {
  const found = await unlessMissing(stat(path));
  if (!found) return;
  if (platform === 'darwin') {
    const value = quarantineValue(Date.now(), randomUUID());
    await promisify(execFile)('/usr/bin/xattr', ['-w', 'com.apple.quarantine', value, path]);
    return;
  }
  await writeFile(`${path}:Zone.Identifier`, zoneIdentifier(url));
  // Writing a stream counts as changing the file.
  await utimes(path, found.atime, found.mtime);
}

/** Gives finished files the mark that makes SmartScreen and Gatekeeper check them. Linux has none. */
export class InternetMarks {
  /** Resolves once every file so far is dealt with. They go one at a time, as each is a process on macOS. */
  settled: Promise<void> = Promise.resolve();
  readonly #notify: (message: Message) => void;
  readonly #platform: NodeJS.Platform;
  readonly #refusingFolders = new Set<string>();

  constructor(notify: (message: Message) => void, platform = process.platform) {
    this.#notify = notify;
    this.#platform = platform;
  }

  add({ dir, name, url }: Pick<DownloadView, 'dir' | 'name' | 'url'>): void {
    if (this.#platform !== 'win32' && this.#platform !== 'darwin') return;
    this.settled = this.settled
      .then(() => markFile(join(dir, name), url, this.#platform))
      .catch(() => {
        if (this.#refusingFolders.has(dir)) return;
        this.#refusingFolders.add(dir);
        this.#notify(
          msg`Files in ${dir} could not be marked as downloaded, so the system may not check them when opened.`,
        );
      });
  }
}
