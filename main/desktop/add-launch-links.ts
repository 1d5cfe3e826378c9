import { reasonOf } from '../../common/downloads.ts';
import { toProblem } from '../../common/errors.ts';
import { count, msg } from '../../common/message.ts';
import { runCommand } from '../../common/run-command.ts';
import type { Service } from '../service/service.ts';
import type { LaunchRequest } from './launch-request.ts';

const PROBLEMS = {
  'no-folder': msg`Nothing was added, because --dir needs a folder after it.`,
  unreadable: msg`The links of another launch could not be read. Paste them into this window.`,
};

/** Starts the usable links. There may be no terminal, so the window tells of the rest. */
export async function addLaunchLinks(service: Service, request: LaunchRequest): Promise<void> {
  if (request.problem) service.notify(PROBLEMS[request.problem]);
  if (request.links.length === 0) return;
  try {
    const { links, unusable } = await runCommand(service.handlers, 'readLinks', { text: request.links.join('\n') });
    const [first] = unusable;
    if (first) {
      // By position, as the text of a link may hold a password.
      service.notify(
        unusable.length === 1
          ? msg`Link ${first.line} on the command line could not be added. ${reasonOf(first)}`
          : msg`${count(unusable.length, 'link')} on the command line could not be added. The first is link ${first.line}: ${reasonOf(first)}`,
      );
    } else if (links.length === 0) {
      service.notify(msg`No link was found on the command line.`);
    }
    if (links.length > 0)
      await runCommand(service.handlers, 'add', { links, dir: request.dir, detectsVideo: true, offersFiles: true });
  } catch (error) {
    service.notify(msg`The links on the command line could not be added. ${toProblem(error)}`);
  }
}
