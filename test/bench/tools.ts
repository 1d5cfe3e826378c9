// How each downloader is called. Sluice gets its defaults, and the peers the flags that make them fastest.
import { writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { CLI_PATH } from '../support/cli.ts';

export interface Task {
  urls: string[];
  dir: string;
  /** For lists, outside `dir`. */
  scratch: string;
  caFile?: string;
}

export const PARALLEL = 16;

function listFile({ scratch }: Task, lines: string[]): string {
  const path = join(scratch, 'list.txt');
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

const flag = (name: string, value?: string) => (value ? [name, value] : []);

/** Each gives its command line, or nothing for a task that it cannot do. */
export const tools: Record<string, (task: Task) => string[] | undefined> = {
  sluice(task) {
    const { urls, dir, caFile } = task;
    const links = urls.length === 1 ? urls : ['--input', listFile(task, urls), '--parallel', `${PARALLEL}`];
    return [process.execPath, CLI_PATH, 'get', '--dir', dir, ...flag('--ca', caFile), ...links];
  },
  aria2(task) {
    const { urls, dir, caFile } = task;
    const tuning = '--no-conf -q -x16 -s16 -k1M --file-allocation=none --timeout=2 --retry-wait=1 --max-tries=0';
    const links = urls.length === 1 ? urls : ['-i', listFile(task, urls), `-j${PARALLEL}`];
    return ['aria2c', ...tuning.split(' '), '-d', dir, ...flag('--ca-certificate', caFile), ...links];
  },
  axel: ({ urls, dir, caFile }) =>
    urls.length > 1
      ? undefined
      : ['axel', '-q', '-n16', '-T2', ...(caFile ? ['-k'] : []), '-o', join(dir, basename(urls[0])), urls[0]],
  curl(task) {
    const { urls, dir, caFile } = task;
    const many = ['-Z', '--parallel-immediate', '--parallel-max', `${PARALLEL}`];
    const links =
      urls.length === 1
        ? urls
        : [
            ...many,
            '-K',
            listFile(
              task,
              urls.map((url) => `url = "${url}"`),
            ),
          ];
    return [
      'curl',
      '-sSf',
      '--no-progress-meter',
      '--output-dir',
      dir,
      '--remote-name-all',
      ...flag('--cacert', caFile),
      ...links,
    ];
  },
};
