import { type ExecFileException, execFile } from 'node:child_process';
import { homedir } from 'node:os';
import { delimiter } from 'node:path';
import { getProxyForUrl } from 'proxy-from-env';
import { SluiceError } from '../../../common/errors.ts';
import { plainText } from '../../../common/format.ts';
import { MiB } from '../../../common/limits.ts';
import { byteSize, duration, msg } from '../../../common/message.ts';
import type { Network } from '../../net/network.ts';

export interface Page {
  url: URL;
  /** The user's, for the page's site. */
  headers?: Record<string, string>;
  network: Network;
}

const LARGEST_OUTPUT = 32 * MiB;
const TIME_LIMIT_MS = 120_000;
const LONGEST_REASON = 300;
/** An app that is started from the Finder does not get the shell's PATH. */
const HOMEBREW_FOLDERS = ['/opt/homebrew/bin', '/usr/local/bin'];

const ARGUMENTS = [
  // A configuration file could make it download, or run other programs.
  '--ignore-config',
  '--dump-single-json',
  '--no-warnings',
  '--no-playlist',
  // A second video is enough to tell a list.
  '--playlist-items=1,2',
  // On standard input the link cannot be taken for an option, and other users cannot see it.
  '--batch-file=-',
];

/** Only these two, because yt-dlp sends the headers that it is given to every site. */
const headerArguments = (headers: Page['headers'] = {}): string[] =>
  ['user-agent', 'referer'].flatMap((name) => (headers[name] ? `--add-header=${name}:${headers[name]}` : []));

/** The proxy goes in the environment, as its password would show among the arguments. */
async function proxySetup({ url, network }: Page): Promise<{ args: string[]; env: NodeJS.ProcessEnv }> {
  const { proxy } = await network.routeTo(url);
  // If no_proxy exempts the page, the other hosts that yt-dlp asks are still subject to the variables.
  const isExempt = !getProxyForUrl(url.href) && getProxyForUrl(`${url.protocol}//other.invalid`);
  if (!proxy) return { args: isExempt ? [] : ['--proxy='], env: process.env };
  const others = Object.entries(process.env).filter(([name]) => !/_proxy$/i.test(name));
  const address = proxy.href.replace(/\/$/, '');
  return { args: [], env: { ...Object.fromEntries(others), http_proxy: address, https_proxy: address } };
}

/** Its last complaint, without the links, which may hold secrets. */
function reasonIn(stderr: string): string {
  const lines = stderr.trim().split('\n');
  const line = lines.findLast((one) => one.startsWith('ERROR:')) ?? lines.at(-1) ?? '';
  const reason = line.replace(/^ERROR:\s*(\[[^\]]*\] \S*: )?/, '').replace(/:? ?\b\w+:\/\/\S+/g, '');
  return plainText(reason.slice(0, LONGEST_REASON)).trim();
}

function explain(cause: ExecFileException, stderr: string): SluiceError {
  if (cause.code === 'ENOENT')
    return new SluiceError(
      'unsupported',
      msg`This is a web page, not a video stream. Sluice can find the video on a page only with yt-dlp, which is not installed. Install it and try again.`,
    );
  if (cause.code === 'ERR_CHILD_PROCESS_STDIO_MAXBUFFER')
    return new SluiceError('limit-exceeded', msg`yt-dlp printed more than the limit of ${byteSize(LARGEST_OUTPUT)}.`);
  if (cause.killed)
    return new SluiceError('network', msg`yt-dlp gave no answer within ${duration(TIME_LIMIT_MS / 1000)}.`);
  const reason = reasonIn(stderr) || String(cause.code ?? cause.signal);
  if (/\bDRM\b/.test(reason)) return drmRefusal();
  return new SluiceError('web-page', msg`yt-dlp found no video on this page: ${reason}`);
}

export const drmRefusal = (): SluiceError =>
  new SluiceError('drm', msg`This video is protected by DRM, which Sluice does not circumvent.`);

/** What the user's own yt-dlp prints about a page. It downloads nothing. */
export async function runYtDlp(page: Page, signal: AbortSignal): Promise<string> {
  const proxy = await proxySetup(page);
  const args = [...ARGUMENTS, ...proxy.args, ...headerArguments(page.headers)];
  const env = { ...proxy.env };
  if (process.platform === 'darwin') env.PATH = [env.PATH ?? [], HOMEBREW_FOLDERS].flat().join(delimiter);
  // Windows looks for a program in the working folder first, and that may be full of downloads.
  const cwd = process.platform === 'win32' ? homedir() : '/';
  const options = { cwd, env, signal, maxBuffer: LARGEST_OUTPUT, timeout: TIME_LIMIT_MS, windowsHide: true };
  return new Promise((resolve, reject) => {
    const { stdin } = execFile('yt-dlp', args, options, (error, stdout, stderr) => {
      if (error) reject(signal.aborted ? signal.reason : explain(error, stderr));
      else resolve(stdout);
    });
    // If it ends without reading, its exit code says why.
    stdin?.on('error', () => {}).end(`${page.url.href}\n`);
  });
}
