import { spawn } from 'node:child_process';
import { basename, dirname } from 'node:path';
import { shell } from 'electron';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

/** An xdg-open that runs for longer is taken to be showing the file. */
const FAILS_WITHIN_MS = 2000;

const notOpened = (path: string, reason: string): SluiceError =>
  new SluiceError('unsupported', msg`${basename(path)} could not be opened: ${reason}`);

/** On some desktops xdg-open lasts until the viewer is closed, and Electron 33's `openPath` freezes the app that long. */
function xdgOpen(path: string): Promise<void> {
  // Electron may rename the desktop for its own use, and xdg-open chooses its method by that name.
  const XDG_CURRENT_DESKTOP = process.env.ORIGINAL_XDG_CURRENT_DESKTOP ?? process.env.XDG_CURRENT_DESKTOP;
  // MM_NOTTTY tells mailcap that there is no terminal.
  const env = { ...process.env, XDG_CURRENT_DESKTOP, MM_NOTTTY: '1' };
  return new Promise((resolve, reject) => {
    setTimeout(resolve, FAILS_WITHIN_MS).unref();
    spawn('xdg-open', [path], { cwd: dirname(path), env, stdio: 'ignore', detached: true })
      .on('error', (error) => reject(notOpened(path, error.message)))
      .on('exit', (code) => {
        if (!code) resolve();
        else reject(new SluiceError('unsupported', msg`No program could open ${basename(path)}.`));
      })
      .unref();
  });
}

export async function openWithSystem(path: string): Promise<void> {
  if (process.platform === 'linux') return xdgOpen(path);
  const failure = await shell.openPath(path);
  if (failure) throw notOpened(path, failure);
}
