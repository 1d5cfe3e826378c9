import { app } from 'electron';
import { msg } from '../../common/message.ts';
import type { Service } from '../service/service.ts';
import { sendWhenListening } from './ipc.ts';
import { LINK_SCHEME, linksOfferedBy } from './launch-request.ts';
import type { MainWindow } from './main-window.ts';

/** Any web page can open a sluice:// link, so its downloads are only ever offered. */
export async function offerLinks(service: Service, window: MainWindow, links: string[]): Promise<void> {
  window.show();
  if (links.length === 0)
    service.notify(msg`That sluice:// link holds no download. The form is sluice://add?url=LINK.`);
  else await sendWhenListening(window, { type: 'offer', payload: { text: links.join('\n') } });
}

/** Must run before the app is ready, when macOS sends the link that started it. Other systems pass an argument. */
export function claimSluiceLinks(listener: (links: string[]) => void): void {
  // A checkout would register the bare Electron binary. On Linux the desktop entry does it.
  if (app.isPackaged && process.platform !== 'linux') app.setAsDefaultProtocolClient(LINK_SCHEME);
  app.on('open-url', (event, link) => {
    event.preventDefault();
    listener(linksOfferedBy(link));
  });
}
