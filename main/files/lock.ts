import { hash } from 'node:crypto';
import { constants } from 'node:fs';
import { open, unlink } from 'node:fs/promises';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { errnoOf } from './disk-errors.ts';

export type Unlock = () => Promise<void>;

const O_EXLOCK = 0x20;

function listenOn(address: string): Promise<Unlock | undefined> {
  return new Promise((resolve, reject) => {
    const server = createServer((socket) => socket.destroy()).unref();
    server.once('error', (error) => (errnoOf(error) === 'EADDRINUSE' ? resolve(undefined) : reject(error)));
    server.listen(address, () => resolve(async () => void server.close()));
  });
}

async function lockFile(path: string): Promise<Unlock | undefined> {
  try {
    const file = await open(path, constants.O_CREAT | constants.O_RDWR | constants.O_NONBLOCK | O_EXLOCK);
    return async () => {
      await unlink(path).catch(() => {});
      await file.close();
    };
  } catch (error) {
    if (errnoOf(error) === 'EAGAIN') return undefined;
    throw error;
  }
}

/**
 * Locks a real path against this and every other process, or returns undefined if it is taken. The kernel holds the
 * lock and frees it when the process dies, so unlike a lock file it is never stale and never taken over too early.
 */
export function tryLock(realPath: string): Promise<Unlock | undefined> {
  // Folded, because many drives take `A.zip` and `a.zip` for one file.
  const name = `sluice-${hash('sha256', realPath.normalize().toLowerCase())}`;
  if (process.platform === 'win32') return listenOn(`\\\\.\\pipe\\${name}`);
  // Padded to the whole address, because Node versions differ in whether they pad a shorter one.
  if (process.platform === 'linux') return listenOn(`\0${name}`.padEnd(108, '-'));
  return lockFile(join(tmpdir(), name));
}
