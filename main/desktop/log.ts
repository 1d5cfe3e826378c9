import { join } from 'node:path';
import { app } from 'electron';
import log from 'electron-log/node.js';
import { hasEnded } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { MiB } from '../../common/limits.ts';
import type { Service } from '../service/service.ts';

/** Whatever a message quotes, only the host of a link reaches the log: the rest may hold a password or a signature. */
const withoutSecrets = (text: string): string =>
  text.replace(/\b([a-z][a-z\d+]{1,9}:\/\/)(?:[^\s/]*@)?([^\s/?#]*)\S*/gi, '$1$2');

export const logPath = (profileDir: string): string => join(profileDir, 'logs', 'sluice.log');

export function writeLog(level: 'info' | 'warn' | 'error', text: string): void {
  log[level](plainText(withoutSecrets(text)));
}

/** At 1 MiB the log becomes sluice.old.log, in place of the one before. */
export function startLog(profileDir: string): void {
  log.transports.console.level = false;
  // Without a name it looks for a package.json from the working folder up, and writes nothing if there is none.
  log.transports.file.setAppName(app.getName());
  Object.assign(log.transports.file, { resolvePathFn: () => logPath(profileDir), maxSize: MiB });
  writeLog(
    'info',
    `Sluice ${app.getVersion()} started on Electron ${process.versions.electron}, ${process.platform} ${process.arch}`,
  );
  process.on('uncaughtExceptionMonitor', (error) => writeLog('error', String(error.stack ?? error)));
}

/** Logs how each download ends, every change of its problem, and notices. */
export function logEvents(service: Service): void {
  const startedAt = Date.now();
  const lastLines = new Map<string, string>();
  const logOnce = (id: string, level: 'info' | 'warn', line: string): void => {
    if (lastLines.get(id) !== line) writeLog(level, line);
    lastLines.set(id, line);
  };
  service.subscribe((event) => {
    if (event.type === 'notices') for (const { id, message } of event.payload) logOnce(id, 'warn', message);
    if (event.type !== 'changes') return;
    for (const id of event.payload.removed) lastLines.delete(id);
    for (const { id, status, name, url, problem, finishedAt } of event.payload.changed) {
      // Cancelling is the user's own doing, and may come by the ten thousand.
      const isNews = hasEnded(status) ? status !== 'cancelled' && (finishedAt ?? 0) >= startedAt : problem !== null;
      const cause = problem ? ` (${problem.code}) ${problem.message}` : '';
      if (isNews) logOnce(id, problem ? 'warn' : 'info', `${status}: ${name} from ${new URL(url).host}${cause}`);
    }
  });
}
