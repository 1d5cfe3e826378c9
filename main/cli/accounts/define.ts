import { Argument, type Command } from 'commander';
import type { ExitCode } from '../exit-codes.ts';
import { withDownloadFlags, withNetworkFlags } from '../get/define.ts';

export function defineAccounts(program: Command, exitWith: (code: ExitCode) => void): void {
  const provider = (): Argument => new Argument('<provider>', 'the service').choices(['google']);
  withNetworkFlags(program.command('login'))
    .description('sign in, to download private files and search')
    .addArgument(provider())
    .option('--credentials <file>', "your OAuth client's JSON from Google; it is remembered")
    .option('--no-browser', 'only print the address to open')
    .action(async (_provider, flags) => (await import('./login.ts')).login(flags));
  withNetworkFlags(program.command('logout'))
    .description('sign out and revoke the access')
    .addArgument(provider())
    .argument('[address]', 'one account; left out, all of them')
    .action(async (_provider, address, flags) => exitWith(await (await import('./login.ts')).logout(address, flags)));
  withDownloadFlags(program.command('drive').description('Google Drive').command('search'))
    .description('list the matches in your Drive, and download those you pick')
    .argument('<text...>')
    .option('--full-text', 'search contents too, not only names')
    .option('--account <address>', 'search one account; left out, all of them')
    .action(async (words: string[], flags) =>
      exitWith(await (await import('./search.ts')).search(words.join(' '), flags)),
    );
}
