import { createInterface } from 'node:readline';
import type { DriveItem } from '../../../common/accounts.ts';
import { SluiceError } from '../../../common/errors.ts';
import { formatBytes, plainText } from '../../../common/format.ts';
import { msg } from '../../../common/message.ts';
import { Network } from '../../net/network.ts';
import { accountHandlers } from '../../service/account-handlers.ts';
import { EXIT, type ExitCode } from '../exit-codes.ts';
import type { GetFlags } from '../get/flags.ts';
import { get } from '../get/get.ts';
import { storedContext } from '../stored-context.ts';

const MOST_MATCHES = 200;

type SearchFlags = GetFlags & { fullText?: boolean; account?: string };

async function findMatches(text: string, flags: SearchFlags): Promise<DriveItem[]> {
  const context = storedContext(new Network({ proxy: flags.proxy, caFile: flags.ca }));
  const accounts = await context.accounts();
  const ids = accounts.view().accounts.flatMap(({ id }) => (id === (flags.account?.toLowerCase() ?? id) ? id : []));
  if (ids.length === 0)
    throw new SluiceError(
      'sign-in-needed',
      flags.account
        ? msg`${flags.account} is not signed in. Run "sluice login google" first.`
        : msg`Nobody is signed in. Run "sluice login google" first.`,
    );
  const { browseDrive } = accountHandlers(accounts, context);
  const matches: DriveItem[] = [];
  for (const account of ids) {
    let page: string | undefined;
    do {
      const { items, next } = await browseDrive({
        account,
        place: { search: text, fullText: flags.fullText ?? false },
        page,
      });
      matches.push(...items);
      page = next ?? undefined;
    } while (page && matches.length <= MOST_MATCHES);
  }
  return matches;
}

/** Reads `1 3-5` or `all`. */
function parsePicks<Item>(answer: string, items: Item[]): Item[] {
  if (/^\s*(a|all)\s*$/i.test(answer)) return items;
  const picks = answer
    .split(/[\s,]+/)
    .filter(Boolean)
    .flatMap((part) => {
      const [, first = 0, last = first] = /^(\d+)(?:-(\d+))?$/.exec(part) ?? [];
      if (Number(first) >= 1 && Number(first) <= Number(last) && Number(last) <= items.length)
        return items.slice(Number(first) - 1, Number(last));
      throw new SluiceError('invalid-input', msg`Pick numbers from 1 to ${items.length}, such as "1 3-5", or "all".`);
    });
  return [...new Set(picks)];
}

/** Empty when the input has ended. */
async function readAnswer(question: string): Promise<string> {
  process.stderr.write(question);
  for await (const line of createInterface({ input: process.stdin })) return line;
  process.stderr.write('\n');
  return '';
}

export async function search(text: string, flags: SearchFlags): Promise<ExitCode> {
  const found = await findMatches(text, flags);
  const matches = found.slice(0, MOST_MATCHES);
  for (const [index, item] of matches.entries()) {
    const detail = item.size === null ? item.kind : formatBytes(item.size);
    const line = `${String(index + 1).padStart(3)}  ${detail.padStart(9)}  ${plainText(item.name)}`;
    process.stdout.write(`${flags.json ? JSON.stringify({ event: 'match', number: index + 1, ...item }) : line}\n`);
  }
  if (matches.length === 0) {
    process.stderr.write('Nothing matches.\n');
    return EXIT.ok;
  }
  if (found.length > matches.length) process.stderr.write(`Only the first ${MOST_MATCHES} matches are shown.\n`);
  const picks = parsePicks(await readAnswer('Download which? (such as 1 3-5, or all; Enter for none) '), matches);
  return picks.length === 0
    ? EXIT.ok
    : get(
        picks.map(({ link }) => link),
        flags,
      );
}
