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
  /** The scenario's flags for this tool. They come after the usual ones, and so replace them. */
  extra: string[];
}

/** `axel -n32` is run by `axel`. */
export const toolOf = (entrant: string): string => entrant.split(' ')[0];

function listFile({ scratch }: Task, lines: string[]): string {
  const path = join(scratch, 'list.txt');
  writeFileSync(path, `${lines.join('\n')}\n`);
  return path;
}

const flag = (name: string, value?: string) => (value ? [name, value] : []);

/** Each gives its command line. */
export const tools: Record<string, (task: Task) => string[]> = {
  sluice(task) {
    const { urls, dir, caFile, extra } = task;
    const links = urls.length === 1 ? urls : ['--input', listFile(task, urls)];
    return [process.execPath, CLI_PATH, 'get', '--dir', dir, ...flag('--ca', caFile), ...extra, ...links];
  },
  aria2(task) {
    const { urls, dir, caFile, extra } = task;
    const tuning = '--no-conf -q -x16 -s16 -k1M --file-allocation=none --timeout=2 --retry-wait=1 --max-tries=0';
    const links = urls.length === 1 ? urls : ['-i', listFile(task, urls)];
    return ['aria2c', ...tuning.split(' '), '-d', dir, ...flag('--ca-certificate', caFile), ...extra, ...links];
  },
  axel({ urls: [url], dir, caFile, extra }) {
    return ['axel', '-q', '-T2', ...(caFile ? ['-k'] : []), ...extra, '-o', join(dir, basename(url)), url];
  },
  wget({ urls, dir, caFile, extra }) {
    const tuning = '--no-config -q -np -nH -e robots=off';
    return ['wget', ...tuning.split(' '), '-P', dir, ...flag('--ca-certificate', caFile), ...extra, ...urls];
  },
  'yt-dlp'({ urls: [url], dir, caFile, extra }) {
    const trust = caFile ? ['--no-check-certificates'] : [];
    return ['yt-dlp', '--ignore-config', '-q', '-P', dir, ...trust, ...extra, url];
  },
  curl(task) {
    const { urls, dir, caFile, extra } = task;
    const lines = urls.map((url) => `url = "${url}"`);
    const links = urls.length === 1 ? urls : ['-K', listFile(task, lines)];
    const output = ['--no-progress-meter', '--output-dir', dir, '--remote-name-all'];
    return ['curl', '-q', '-sSf', ...output, ...flag('--cacert', caFile), ...extra, ...links];
  },
};
