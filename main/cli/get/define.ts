import { type Command, Option } from 'commander';
import { MAX_FOLDER_DEPTH } from '../../../common/folders.ts';
import { DEFAULT_CONNECTIONS, DEFAULT_PARALLEL, MAX_CONNECTIONS, MAX_PARALLEL } from '../../../common/limits.ts';
import type { ExitCode } from '../exit-codes.ts';
import { quality, repeated, speedOrAuto, wholeNumber } from '../flags.ts';
import type { GetFlags } from './flags.ts';

const GIVE_UP_SECONDS = 60;

export const VERBOSE_HELP = 'trace requests and decisions on standard error, without secrets';

export const withNetworkFlags = (command: Command): Command =>
  command
    .option('--proxy <url>', "an http, https or socks5 proxy; '' ignores the proxy variables")
    .option('--verbose', VERBOSE_HELP)
    .option('--ca <file>', 'also trust the certificate authorities in this file');

/** The flags that apply to a whole run, whatever its links. */
export const withDownloadFlags = (command: Command): Command =>
  withNetworkFlags(command)
    .option('-d, --dir <dir>', 'the folder to save in (default: the current one)')
    .option(
      '-c, --connections <n>',
      'the most connections to one host',
      wholeNumber(1, MAX_CONNECTIONS),
      DEFAULT_CONNECTIONS,
    )
    .option(
      '-p, --parallel <n>',
      `downloads at once (default: ${DEFAULT_PARALLEL}, and more for small files)`,
      wholeNumber(1, MAX_PARALLEL),
    )
    .option(
      '--limit <speed>',
      'the most bytes a second in all, such as 500K or 5M; auto yields to other traffic',
      speedOrAuto,
    )
    .addOption(
      new Option('--export <format>', "what to save Google documents as (default: the app's setting)").choices([
        'office',
        'pdf',
      ]),
    )
    .option(
      '--give-up <seconds>',
      'fail after this long without progress; 0 never does',
      wholeNumber(0, 1_000_000),
      GIVE_UP_SECONDS,
    )
    .option('--json', 'print events as JSON, one a line')
    .option('-q, --quiet', 'print errors only');

/** The flags that say what to download. */
export const withLinkFlags = (command: Command): Command =>
  command
    .argument('[url...]', 'http, https, ftp, ftps or sftp links; one without a scheme means https')
    .option('-i, --input <file>', 'read links from a file, or from standard input with -', repeated)
    .option('-o, --out <name>', 'the file name, for one link')
    .option('--checksum <algo:hex|url>', 'verify with sha256, sha512, sha1 or md5, or a SHA256SUMS link')
    .option('-r, --recursive', 'get the files of a directory index, WebDAV folder or bucket; again, only what changed')
    .option('--include <glob>', "with --recursive: only files that match, such as '*.iso'; may be repeated", repeated)
    .option('--exclude <glob>', 'with --recursive: no files or folders that match; may be repeated', repeated)
    .option(
      '--depth <n>',
      "with --recursive: how many levels; 1 is the folder's own files",
      wholeNumber(1, MAX_FOLDER_DEPTH),
    )
    .option('--extract', 'extract each zip, 7z, RAR or tar archive into a new folder beside it')
    .option('--delete-archive', 'with --extract: delete an archive once it is extracted')
    .option('--mirror <url>', 'another link to the same file; may be repeated', repeated)
    .option('-H, --header <header>', "a header as 'Name: value'; may be repeated", repeated)
    .option('--cookie <cookies>', "cookies as 'a=1; b=2'", repeated)
    .option('--referrer <url>', 'the Referer header')
    .option('--user-agent <text>', 'the User-Agent header');

export function defineGet(program: Command, exitWith: (code: ExitCode) => void): void {
  withDownloadFlags(withLinkFlags(program.command('get')))
    .description('download links; run it again to resume')
    .option('--load-cookies <file>', 'send the cookies in this file (Netscape format) to their sites')
    .option('--cert <file>', "a client certificate for the links' sites, as PEM or PKCS #12")
    .option('--key <file>', 'its private key, if that is in a file of its own')
    .option('--identity <file>', 'the SSH key for sftp links, in place of ~/.ssh/id_*; may be repeated', repeated)
    .option('--video', 'save an HLS or DASH stream as one video file; Ctrl-C ends and saves a live one')
    .option(
      '--quality <best|height|audio>',
      'with --video: the tallest picture to take, such as 720, or sound only',
      quality,
    )
    .option('--audio-language <language>', 'with --video: the sound to take, such as de')
    .option('--allow-gaps', 'with --video: save it even if parts are missing')
    .option('--dry-run', 'print the links that were read, and make no request')
    .action(async (urls: string[], flags: GetFlags) => exitWith(await (await import('./get.ts')).get(urls, flags)));
}
