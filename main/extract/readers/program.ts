import { spawn } from 'node:child_process';
import { access, constants } from 'node:fs/promises';
import { delimiter, isAbsolute, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { type Message, msg } from '../../../common/message.ts';
import type { Body } from '../archive.ts';
import { tooManyEntries } from '../errors.ts';

const MAX_COMPLAINT_LENGTH = MiB;
export const MAX_LISTING_BYTES = 128 * MiB;

/** An app that is started from the Dock or the Start menu has few folders in its PATH. */
function usualFolders(): string[] {
  if (process.platform === 'darwin') return ['/opt/homebrew/bin', '/usr/local/bin', '/opt/local/bin'];
  if (process.platform !== 'win32') return [];
  return ['ProgramW6432', 'ProgramFiles', 'ProgramFiles(x86)'].map((name) => join(process.env[name] ?? '', '7-Zip'));
}

export async function findPrograms(...names: string[]): Promise<string[]> {
  // A relative folder could hold a program that was just downloaded.
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...usualFolders()].filter(isAbsolute);
  const ending = process.platform === 'win32' ? '.exe' : '';
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name + ending)));
  const found = paths.map((path) =>
    access(path, constants.X_OK)
      .then(() => [path])
      .catch(() => []),
  );
  return (await Promise.all(found)).flat();
}

export interface Run {
  signal?: AbortSignal;
  input?: string | Body;
  /** Makes the error for a run that failed, from its standard error. Undefined lets the failure pass. */
  explain(complaint: string): Error | undefined;
}

/** Runs a program without a shell and gives its output. It is stopped when the output is no longer read. */
export async function* outputOf(program: string, args: string[], { signal, input = '', explain }: Run): Body {
  signal?.throwIfAborted();
  const { SLUICE_ARCHIVE_PASSWORD, ...env } = process.env;
  const child = spawn(program, args, {
    // Names are read as UTF-8, and complaints as English.
    env: { ...env, LC_ALL: process.platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8', LANGUAGE: 'en' },
    // Without a terminal of its own it takes a password from its input, and cannot ask the user.
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  const stop = (): void => void child.kill('SIGKILL');
  signal?.addEventListener('abort', stop);
  let complaint = '';
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    if (complaint.length < MAX_COMPLAINT_LENGTH) complaint += text;
  });
  const ended = new Promise<number | null | Error>((resolve) => child.on('error', resolve).on('close', resolve));
  // A program that has read enough breaks the pipe, and one whose input broke off fails by itself.
  pipeline(typeof input === 'string' ? [input] : input, child.stdin).catch(() => {});
  try {
    yield* child.stdout;
    const end = await ended;
    signal?.throwIfAborted();
    if (end instanceof Error)
      throw new SluiceError('unsupported', msg`${program} could not be started: ${end.message}`, { cause: end });
    const failure = end === 0 ? undefined : explain(complaint);
    if (failure) throw failure;
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
    await ended;
  }
}

export async function textOf(output: Body): Promise<string> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of output) {
    length += chunk.length;
    if (length > MAX_LISTING_BYTES) throw tooManyEntries();
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

/** The gist of a program's complaint, short enough for a message. */
export function gistOf(complaint: string): string | Message {
  const lines = complaint.split(/\r?\n/).map((line) => line.replace(/^(Open )?ERRORS?:/, '').trim());
  return lines.findLast(Boolean)?.slice(0, 200) ?? msg`no reason given`;
}
