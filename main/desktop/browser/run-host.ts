import { spawn } from 'node:child_process';
import { closeSync, createReadStream, createWriteStream, openSync } from 'node:fs';
import { Socket } from 'node:net';
import { devNull, homedir } from 'node:os';
import { app } from 'electron';
import { UNSANDBOXED_APP_FLAG } from '../../native-host/flags.ts';
import { FRAME_DESCRIPTOR } from '../../native-host/launcher.ts';
import { relay } from '../../native-host/relay.ts';
import { profileDir } from '../../storage/profile-dir.ts';
import { HIDDEN } from '../preferences/login-arguments.ts';
import { appCommand } from './app-command.ts';

/** Detached and with none of the browser's pipes, so that it outlives the browser. */
function startApp(onFailure: () => void): void {
  const [program, ...args] = appCommand();
  if (process.argv.includes(UNSANDBOXED_APP_FLAG)) args.push('--no-sandbox');
  const nowhere = openSync(devNull, 'r+');
  spawn(program, [...args, HIDDEN], { detached: true, cwd: homedir(), stdio: Array(4).fill(nowhere) })
    .once('error', onFailure)
    // One that finds the profile taken ends with 0, and the app that has it will soon listen.
    .once('exit', (code) => code !== 0 && onFailure())
    .unref();
  closeSync(nowhere);
}

/** Runs as the browser's native host, and ends the process when the browser lets go. */
export async function runHost(): Promise<never> {
  const isWindows = process.platform === 'win32';
  // Chromium has not started, so Electron's own way out would wait for it.
  const exit = (code: number): never => (process as unknown as { reallyExit(code: number): never }).reallyExit(code);
  if (process.platform === 'darwin') app.setActivationPolicy('prohibited');
  // On Windows, warnings would land among the frames, and Electron's process.stdin is always empty.
  process.removeAllListeners('warning');
  const input = isWindows ? createReadStream('', { fd: 0 }) : process.stdin;
  const fd = FRAME_DESCRIPTOR;
  const output = isWindows ? createWriteStream('', { fd }) : new Socket({ fd, readable: false });
  output.on('error', () => exit(0));
  const write = (frame: Buffer): void => void output.write(frame);
  return relay({ profileDir: profileDir(), input, write, startApp }).then(
    () => exit(0),
    () => exit(1),
  );
}
