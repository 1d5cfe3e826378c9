import { randomUUID } from 'node:crypto';
import type { BrowserContext, BrowserOffer, CommandInput } from '../../../common/contract.ts';
import { SluiceError } from '../../../common/errors.ts';
import type { ExtensionInput } from '../../../common/extension.ts';
import { msg } from '../../../common/message.ts';
import { runCommand } from '../../../common/run-command.ts';
import { hasKnownScheme } from '../../../common/schemes.ts';
import type { Service } from '../../service/service.ts';
import { sendWhenListening } from '../ipc.ts';
import type { MainWindow } from '../main-window.ts';

/** Each link once, and only those that Sluice can download. */
function usableLinks(given: ExtensionInput<'offerLinks'>['links']): BrowserOffer['links'] {
  const links = new Map<string, BrowserOffer['links'][number]>();
  for (const entry of given) {
    const link = typeof entry === 'string' ? { url: entry } : entry;
    if (hasKnownScheme(link.url) && URL.canParse(link.url) && !links.has(link.url)) links.set(link.url, link);
  }
  return [...links.values()];
}

/** Shows the extension's links in the window, and keeps their cookies out of it. A new offer replaces the last. */
export class Offers {
  #last: { id: string; browser: BrowserContext | undefined } | undefined;
  readonly #service: Service;
  readonly #window: MainWindow;

  constructor(service: Service, window: MainWindow) {
    this.#service = service;
    this.#window = window;
  }

  async show({ links: given, browser }: ExtensionInput<'offerLinks'>): Promise<undefined> {
    const links = usableLinks(given);
    if (links.length === 0) throw new SluiceError('invalid-input', msg`None of those links can be downloaded.`);
    const id = randomUUID();
    this.#last = { id, browser };
    const site = URL.parse(browser?.pageUrl ?? browser?.referrer ?? '')?.host;
    this.#window.show();
    await sendWhenListening(this.#window, { type: 'browserOffer', payload: { id, site, links } });
  }

  async add({ offer, add }: CommandInput<'addOffered'>): Promise<{ ids: string[] }> {
    if (this.#last?.id !== offer)
      throw new SluiceError('wrong-state', msg`These links are out of date. Send them from the browser again.`);
    return runCommand<'add', 'add'>(this.#service.handlers, 'add', { ...add, browser: this.#last.browser });
  }
}
