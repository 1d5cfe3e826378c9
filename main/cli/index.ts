import { Command, CommanderError } from 'commander';
import { type ErrorCode, SluiceError, toProblem } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { VERSION } from '../../common/version.ts';
import { traceTo } from '../net/trace.ts';
import { defineAccounts } from './accounts/define.ts';
import { EXIT, type ExitCode } from './exit-codes.ts';
import { defineGet } from './get/define.ts';
import { warn } from './print.ts';
import { defineRemote } from './remote/define.ts';

const USAGE_ERRORS: ErrorCode[] = ['invalid-input', 'unsupported', 'limit-exceeded'];

async function main(): Promise<ExitCode> {
  let code: ExitCode = EXIT.ok;
  const exitWith = (result: ExitCode): void => {
    code = result;
  };
  const program = new Command('sluice')
    .description('Download files, never wrongly and without losing progress.')
    .version(VERSION)
    .configureHelp({ minWidthToWrap: 20 })
    .exitOverride()
    // A mistyped `--flag=value` may carry a password.
    .configureOutput({
      outputError: (text) => warn(text.replace(/^error: /, '').replace(/('--[\w-]+)=.*'/s, "$1'")),
    });
  program.hook('preAction', (_, command) => {
    if (command.opts().verbose) traceTo((line) => process.stderr.write(`[${process.uptime().toFixed(3)}] ${line}\n`));
  });
  for (const define of [defineGet, defineRemote, defineAccounts]) define(program, exitWith);

  try {
    if (process.argv[2]?.includes('://'))
      throw new SluiceError('invalid-input', msg`To download a link, run "sluice get URL".`);
    await program.parseAsync(process.argv, { from: 'node' });
    return code;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.usage;
    const problem = toProblem(error);
    warn(problem.message);
    return USAGE_ERRORS.includes(problem.code) ? EXIT.usage : EXIT.failed;
  }
}

// A reader that goes away, as `head` does, must not end the downloads.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
void main().then(async (code) => {
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  // Idle sockets and pending look-ups are not worth waiting for.
  process.exit(code);
});
