import { spawn } from 'node:child_process';
import { access, constants, stat } from 'node:fs/promises';
import { dirname, isAbsolute } from 'node:path';
import { SluiceError } from '../../common/errors.ts';
import { type Message, msg } from '../../common/message.ts';

/** Refuses a path that could not be run, so that a slip shows when it is typed and not after the download. */
export async function requireProgram(program: string): Promise<void> {
  if (!isAbsolute(program)) {
    throw new SluiceError('invalid-input', msg`Give the program's full path, without arguments.`);
  }
  const found = await stat(program).catch(() => undefined);
  if (!found?.isFile()) {
    throw new SluiceError('invalid-input', msg`There is no program at ${program}. Give its path without arguments.`);
  }
  await access(program, constants.X_OK).catch((cause: unknown) => {
    throw new SluiceError('invalid-input', msg`${program} is not marked as executable.`, { cause });
  });
}

/** Runs it without a shell, and gives what went wrong, if anything. It goes on if Sluice quits meanwhile. */
export function runProgram(program: string, file: string): Promise<Message | undefined> {
  const notStarted = ({ code, message }: NodeJS.ErrnoException): Message =>
    msg`${program} could not be started (${code ?? message}).`;
  return new Promise<Message | undefined>((resolve) => {
    spawn(program, [file], { cwd: dirname(file), stdio: 'ignore', detached: true, windowsHide: true })
      .once('error', (error) => resolve(notStarted(error)))
      .once('exit', (code, signal) => {
        if (signal) resolve(msg`${program} was stopped by the signal ${signal}.`);
        else resolve(code ? msg`${program} ended with exit code ${code}.` : undefined);
      })
      .unref();
    // Some refusals are thrown, such as that of a batch file on Windows.
  }).catch(notStarted);
}
