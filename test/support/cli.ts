import { type ChildProcess, spawn } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Problem } from '../../common/errors.ts';
import { makeTempFolder, removeFolder } from './temp-folder.ts';

export const CLI_PATH = fileURLToPath(new URL('../../dist/cli/sluice.js', import.meta.url));

export interface CliEvent {
  event: 'started' | 'progress' | 'waiting' | 'note' | 'completed' | 'failed' | 'paused' | 'summary';
  url?: string;
  name?: string;
  path?: string;
  size?: number | null;
  received?: number;
  speed?: number;
  connections?: number;
  message?: string;
  error?: Problem;
}

export interface CliResult {
  /** Null when a signal ended it. */
  code: number | null;
  stdout: string;
  stderr: string;
  events: CliEvent[];
}

export interface CliOptions {
  /** The profile folder. By default a new one that lasts for this run. */
  home?: string;
  cwd?: string;
  env?: Record<string, string>;
  stdin?: string;
  /** Wraps the command line, to run it under another program. */
  wrap?: (command: string[]) => string[];
}

export interface CliRun {
  child: ChildProcess;
  /** Grows as `--json` lines arrive. */
  events: CliEvent[];
  done: Promise<CliResult>;
  stop(signal: NodeJS.Signals): Promise<CliResult>;
}

/** The machine's proxy and certificate settings would send loopback traffic elsewhere, or hide a fault. */
export const cleanEnv = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !/proxy|^SLUICE_|^NODE_|^SSL_CERT/i.test(name)));

export function startCli(args: string[], options: CliOptions = {}): CliRun {
  const home = options.home ?? makeTempFolder();
  mkdirSync(home, { recursive: true });
  const plain = [process.execPath, CLI_PATH, ...args];
  const [program = '', ...rest] = options.wrap?.(plain) ?? plain;
  const child = spawn(program, rest, {
    cwd: options.cwd ?? home,
    env: { ...cleanEnv(), SLUICE_HOME: home, ...options.env },
  });
  // A run that exits without reading its input breaks the pipe.
  child.stdin.on('error', () => {}).end(options.stdin);

  const result: CliResult = { code: null, stdout: '', stderr: '', events: [] };
  let unfinishedLine = '';
  child.stdout.setEncoding('utf8').on('data', (text: string) => {
    result.stdout += text;
    const lines = (unfinishedLine + text).split('\n');
    unfinishedLine = lines.pop() ?? '';
    for (const line of lines) if (line.startsWith('{')) result.events.push(JSON.parse(line));
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    result.stderr += text;
  });
  const done = new Promise<CliResult>((resolve, reject) => {
    child.once('error', reject).once('close', (code) => {
      if (!options.home) removeFolder(home);
      resolve({ ...result, code });
    });
  });
  return {
    child,
    events: result.events,
    done,
    stop(signal) {
      child.kill(signal);
      return done;
    },
  };
}

export const runCli = (args: string[], options?: CliOptions): Promise<CliResult> => startCli(args, options).done;
