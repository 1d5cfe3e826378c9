import { type Command, Option } from 'commander';
import { STATUSES } from '../../../common/downloads.ts';
import { DEFAULT_API_PORT, MAX_CONNECTIONS } from '../../../common/limits.ts';
import type { ExitCode } from '../exit-codes.ts';
import { quality, repeated, speed, wholeNumber } from '../flags.ts';
import { VERBOSE_HELP, withLinkFlags } from '../get/define.ts';

const asClient = (command: Command): Command =>
  command
    .option('--server <url>', 'a server on another computer, with its token in SLUICE_TOKEN')
    .option('--json', 'print the result as JSON');

export function defineRemote(program: Command, exitWith: (code: ExitCode) => void): void {
  const commands = (): Promise<typeof import('./commands.ts')> => import('./commands.ts');
  program
    .command('serve')
    .description('run the queue, the API and the web interface without a display')
    .option('--port <n>', '0 takes a free one', wholeNumber(0, 65_535), DEFAULT_API_PORT)
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .option('-d, --dir <dir>', 'the download folder; clients cannot leave it')
    .option('--allow-dir <dir>', 'another folder that clients may use; may be repeated', repeated)
    .option('--allow-host <name>', 'a host name by which it is reached; may be repeated', repeated)
    .option('--identity <file>', 'an SSH key that clients may use for sftp links; may be repeated', repeated)
    .option('--run <program>', 'run this program with the path of each finished file')
    .option('--verbose', VERBOSE_HELP)
    .action(async (flags) => (await import('./serve.ts')).serve(flags));
  asClient(withLinkFlags(program.command('add')))
    .description('add links to the running app or server')
    .option('-d, --dir <dir>', 'the folder to save in')
    .option('-c, --connections <n>', 'the most connections', wholeNumber(1, MAX_CONNECTIONS))
    .option('--limit <speed>', 'the most bytes a second for each', speed)
    .option('--video', 'save each HLS or DASH stream, or video page, as one video file')
    .option('--quality <best|height|audio>', 'with --video: the tallest picture to take, or sound only', quality)
    .option('--audio-language <language>', 'with --video: the sound to take, such as de')
    .option('--allow-gaps', 'with --video: save it even if parts are missing')
    .option('--paused', 'add them without starting')
    .action(async (urls, flags) => exitWith(await (await commands()).add(urls, flags)));
  asClient(program.command('list'))
    .description('list the downloads of the running app or server')
    .argument('[text]', 'only those with this in their name or link')
    .addOption(new Option('--status <status...>', 'only those in these states').choices(STATUSES))
    .action(async (text, flags) => (await commands()).list(text, flags));
  for (const verb of ['pause', 'resume', 'cancel', 'retry'] as const) {
    asClient(program.command(verb))
      .description(`${verb} downloads of the running app or server`)
      .argument('[id...]', 'IDs from "sluice list", or their first characters')
      .option('--all', 'all of them')
      .action(async (ids, flags) => (await commands()).control(verb, ids, flags));
  }
  asClient(program.command('remove'))
    .description('remove entries and their partial data from the running app or server; finished files stay')
    .argument('[id...]', 'IDs from "sluice list", or their first characters')
    .option('--all', 'all of them, unfinished ones too')
    .option('--finished', 'those that have completed')
    .action(async (ids, flags) => (await commands()).remove(ids, flags));
}
