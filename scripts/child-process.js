import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { projectRoot } from './project.js';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];

/** Waits for a child, passing on the signals that ask this process to stop. */
export async function exitCodeOf(child) {
  // On Windows `kill` is abrupt, and the console has already told the child.
  const forward = (signal) => process.platform === 'win32' || child.kill(signal);
  for (const signal of STOP_SIGNALS) process.on(signal, forward);
  const [code, signal] = await once(child, 'exit');
  for (const signal of STOP_SIGNALS) process.off(signal, forward);
  return code ?? 128 + constants.signals[signal];
}

export const runNode = (args, env = {}) =>
  exitCodeOf(spawn(process.execPath, args, { cwd: projectRoot, stdio: 'inherit', env: { ...process.env, ...env } }));
