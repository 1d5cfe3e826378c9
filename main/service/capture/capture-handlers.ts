import { SluiceError } from '../../../common/errors.ts';
import { CAPTURE_MS } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { type Engine, streamChoices } from '../../engine/index.ts';
import { safeName } from '../../files/names/file-name.ts';
import { CookieFile } from '../../net/credentials/cookie-file.ts';
import { plainSource } from '../../net/source.ts';
import { browserAccess } from '../../queue/browser-access.ts';
import type { ServiceHandlers } from '../service.ts';
import { type CaptureParts, capture, webLink } from './capture.ts';

/** A page's title may hold a slash, which `add` would take for a folder. */
const nameFrom = (title = ''): string | undefined => safeName(title.replace(/[/\\]/g, '-')) || undefined;

export function captureHandlers({
  engine,
  add,
  ...parts
}: CaptureParts & { engine: Engine; add: ServiceHandlers['add'] }): Pick<
  ServiceHandlers,
  'capture' | 'addFromBrowser' | 'streamChoices'
> {
  return {
    capture: (input) => capture(input, parts),
    async addFromBrowser({ links: given, video, dir, allowedFolders, ...browser }) {
      const links = given.map(({ url, name }) => ({ url: webLink(url), name: nameFrom(name) }));
      return add({ links, video, dir, allowedFolders, browser, detectsVideo: true });
    },
    async streamChoices({ url, ...browser }) {
      const { headers } = browserAccess(browser);
      const source = { ...plainSource(webLink(url), headers), cookies: CookieFile.fromBrowser(browser.cookies) };
      const signal = AbortSignal.timeout(CAPTURE_MS);
      return streamChoices(engine, { source }, signal).catch((error: unknown) => {
        throw signal.aborted ? new SluiceError('network', msg`The server did not answer. Try again later.`) : error;
      });
    },
  };
}
