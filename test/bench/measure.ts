import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { MiB } from '../../common/limits.ts';
import { cleanEnv } from '../support/cli.ts';
import { hashOfFile } from '../support/content.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { tools } from './tools.ts';

const TIME_LIMIT_SECONDS = 300;
/** For the rows that have no round trip of their own. */
export const USUAL_ROUND_TRIP_MS = 50;
/** What `timeout` exits with when the time is up. */
const TIMED_OUT = 124;

export interface Options {
  runs: number;
  only?: string[];
  tools?: string[];
  /** Multiply the file sizes and rates, to check that a rule is not tuned to one network. */
  size: number;
  rate: number;
  /** Replaces each scenario's own. */
  roundTripMs?: number;
  capSeconds: number;
}

export interface RunOptions {
  /** What the tool is given, where that is not the files' own links. */
  urls?: string[];
  caFile?: string;
  env?: NodeJS.ProcessEnv;
  /** Goes before the command, to run it in another network namespace. */
  prefix?: string[];
  onStart?(): void;
  extra?: string[];
  /** The hash of what was saved for a link, where that is not a file of the link's name. */
  hashSaved?(dir: string, url: string): string | Promise<string>;
  limitSeconds?: number;
}

export class TimeLimitError extends Error {
  readonly seconds: number;

  constructor(tool: string, seconds: number) {
    super(`${tool} was stopped after ${seconds} s`);
    this.seconds = seconds;
  }
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

/**
 * A virtual machine hands idle memory back to its host, and the first touch of it again costs more than the download.
 * Without this, what the tool before left behind decides who pays.
 */
export function touchMemory(bytes: number): void {
  const scratch = makeTempFolder();
  const megabytes = Math.ceil((bytes * 1.25) / MiB);
  execFileSync('dd', ['if=/dev/zero', `of=${join(scratch, 'zeros')}`, 'bs=1M', `count=${megabytes}`, 'status=none']);
  removeFolder(scratch);
}

const hashOfNamesake = (dir: string, url: string) => hashOfFile(join(dir, basename(url)));

/** Times a whole process and hashes all that it saved. `hashes` maps each URL to its SHA-256. */
export async function timeTool(
  tool: string,
  hashes: Map<string, string>,
  {
    urls = [...hashes.keys()],
    caFile,
    env,
    prefix = [],
    onStart,
    extra = [],
    limitSeconds = TIME_LIMIT_SECONDS,
    hashSaved = hashOfNamesake,
  }: RunOptions = {},
) {
  const scratch = makeTempFolder();
  const dir = join(scratch, 'downloads');
  mkdirSync(dir);
  try {
    const command = tools[tool]({ urls, dir, scratch, caFile, extra });
    const report = join(scratch, 'memory');
    // Or one run would pay for writing out what the last left in the page cache.
    execFileSync('sync');
    const args = ['-k', '5', `${limitSeconds}`, ...prefix, 'time', '-f', '%M', '-o', report, ...command];
    onStart?.();
    const began = performance.now();
    const child = spawn('timeout', args, { env: { ...cleanEnv(), ...env, SLUICE_HOME: scratch }, stdio: 'ignore' });
    const [code] = await once(child, 'exit');
    const seconds = (performance.now() - began) / 1000;
    if (code === TIMED_OUT) throw new TimeLimitError(tool, limitSeconds);
    assert.equal(code, 0, `${tool} ended with exit code ${code}`);
    for (const [url, hash] of hashes) assert.equal(await hashSaved(dir, url), hash, `${tool}: ${url}`);
    return { seconds, peakMegabytes: (Number(readFileSync(report, 'utf8')) * 1024) / 1e6 };
  } finally {
    removeFolder(scratch);
  }
}

export function printTable(head: string[], rows: (string | number)[][]): void {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(`\n${[head, head.map(() => '---'), ...rows].map(line).join('\n')}\n`);
}
