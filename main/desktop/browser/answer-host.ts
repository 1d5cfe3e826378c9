import { z } from 'zod';
import { browserContext } from '../../../common/contract.ts';
import { toOutcome } from '../../../common/errors.ts';
import { type Greeting, MAX_OFFERED_LINKS, type RelayedCommandName } from '../../../common/extension.ts';
import { parseInput, runCommand } from '../../../common/run-command.ts';
import { VERSION } from '../../../common/version.ts';
import type { Connection } from '../../native-host/channel.ts';
import { type Request, readRequest, replyFrame } from '../../native-host/messages.ts';
import type { Service } from '../../service/service.ts';
import type { MainWindow } from '../main-window.ts';
import type { Offers } from './offers.ts';

const helloInput = z.strictObject({ browser: z.string().max(256), starts: z.boolean() });
// One odd link on a page must not refuse the rest, so `Offers` sorts them out.
const offeredLink = z.union([z.string(), z.strictObject({ url: z.string(), name: z.string().optional() })]);
const offerInput = z.strictObject({
  links: z.array(offeredLink).max(MAX_OFFERED_LINKS),
  browser: browserContext.optional(),
});

interface Parts {
  service: Service;
  window: MainWindow;
  offers: Offers;
}

function run({ command, input }: Request, { service, window, offers }: Parts): unknown {
  switch (command) {
    case 'hello':
      parseInput(helloInput, input);
      return { isRunning: true, version: VERSION, theme: service.settings().theme } satisfies Greeting;
    case 'offerLinks':
      return offers.show(parseInput(offerInput, input));
    case 'showWindow':
      return window.show();
    default:
      return runCommand<RelayedCommandName, RelayedCommandName>(service.handlers, command, input);
  }
}

/** Answers one native host's requests until it goes. */
export async function answerHost({ socket, frames }: Connection, parts: Parts): Promise<void> {
  try {
    for await (const frame of frames) {
      const request = readRequest(frame);
      if (Buffer.isBuffer(request)) socket.write(request);
      else void toOutcome(() => run(request, parts)).then((outcome) => socket.write(replyFrame(request.id, outcome)));
    }
  } catch {
    // The browser ended its host.
  }
}
