import { toProblem } from '../../common/errors.ts';
import { count, msg, untranslated } from '../../common/message.ts';
import { runCommand } from '../../common/run-command.ts';
import type { Service } from '../service/service.ts';
import type { LaunchRequest } from './launch-request.ts';

/** Starts the usable links. There may be no terminal, so the window tells of the rest. */
export async function addLaunchLinks(service: Service, request: LaunchRequest): Promise<void> {
  if (request.problem) service.notify(untranslated(request.problem));
  if (request.links.length === 0) return;
  try {
    const { links, unusable } = await runCommand(service.handlers, 'readLinks', { text: request.links.join('\n') });
    const [first] = unusable;
    if (first) {
      // By position, as the text of a link may hold a password.
      service.notify(
        unusable.length === 1
          ? msg`Link ${first.line} on the command line could not be added. ${first.reason}`
          : msg`${count(unusable.length, 'link')} on the command line could not be added. The first is link ${first.line}: ${first.reason}`,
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
