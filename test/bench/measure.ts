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

export interface Options {
  runs: number;
  tools?: string[];
  /** Multiply the modelled file sizes and rates, to check that a rule is not tuned to one network. */
  size: number;
  rate: number;
  roundTripMs: number;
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

/** Times a whole process and hashes all that it saved. `hashes` maps each URL to its SHA-256. */
export async function timeTool(
  tool: string,
  hashes: Map<string, string>,
  { caFile, env, extra = [] }: { caFile?: string; env?: NodeJS.ProcessEnv; extra?: string[] } = {},
) {
  const scratch = makeTempFolder();
  const dir = join(scratch, 'downloads');
  mkdirSync(dir);
  try {
    const command = tools[tool]({ urls: [...hashes.keys()], dir, scratch, caFile });
    const report = join(scratch, 'memory');
    // Or one run would pay for writing out what the last left in the page cache.
    execFileSync('sync');
    const args = [`${TIME_LIMIT_SECONDS}`, 'time', '-f', '%M', '-o', report, ...command, ...extra];
    const began = performance.now();
    const child = spawn('timeout', args, { env: { ...cleanEnv(), ...env, SLUICE_HOME: scratch }, stdio: 'ignore' });
    const [code] = await once(child, 'exit');
    const seconds = (performance.now() - began) / 1000;
    assert.equal(code, 0, `${tool} ended with exit code ${code}`);
    for (const [url, hash] of hashes) assert.equal(await hashOfFile(join(dir, basename(url))), hash, `${tool}: ${url}`);
    return { seconds, peakMegabytes: (Number(readFileSync(report, 'utf8')) * 1024) / 1e6 };
  } finally {
    removeFolder(scratch);
  }
}

export function printTable(head: string[], rows: (string | number)[][]): void {
  const line = (cells) => `| ${cells.join(' | ')} |`;
  console.log(`\n${[head, head.map(() => '---'), ...rows].map(line).join('\n')}\n`);
}
