import { SluiceError, toProblem } from '../../../common/errors.ts';
import { CAPTURE_MS } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { type Engine, streamChoices } from '../../engine/index.ts';
import { parseLink } from '../../links/url.ts';
import { plainSource } from '../../net/source.ts';
import type { ServiceHandlers } from '../service.ts';

interface CaptureParts {
  engine: Engine;
  add: ServiceHandlers['add'];
}

export function captureHandlers({
  engine,
  add,
}: CaptureParts): Pick<ServiceHandlers, 'capture' | 'addFromBrowser' | 'streamChoices'> {
  return {
    capture: async () => ({
      isTaken: false,
      problem: toProblem(new SluiceError('wrong-state', msg`Sluice cannot tell that it would get the same file.`)),
    }),
    addFromBrowser: ({ links, video, dir, allowedFolders, ...browser }) =>
      add({ links, video, dir, allowedFolders, browser, detectsVideo: true }),
    streamChoices: ({ url }) =>
      streamChoices(
        engine,
        { source: { ...plainSource(parseLink(url)), isForClient: true } },
        AbortSignal.timeout(CAPTURE_MS),
      ),
  };
}
