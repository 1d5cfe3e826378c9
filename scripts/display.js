import { spawn } from 'node:child_process';
import { SetupError } from './project.js';
import { ensurePackages, XVFB } from './system-packages.js';

export const hasDisplay = () =>
  process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);

/** Starts an X server that nobody sees, on a free display number. */
export async function startVirtualDisplay() {
  ensurePackages([XVFB]);
  const server = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1600x1000x24', '-nolisten', 'tcp', '-noreset'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const stop = () => void server.kill();
  process.once('exit', stop);
  const number = await new Promise((resolve, reject) => {
    server.stdout.once('data', (data) => resolve(String(data).trim()));
    server.once('error', reject);
    server.once('exit', (code) => reject(new SetupError(`Xvfb did not start (exit code ${code}).`)));
  });
  return { name: `:${number}`, stop };
}
