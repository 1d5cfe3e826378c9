import type { offerCommands } from '../../../common/commands/offers.ts';
import { type Link, offersFolder } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Engine } from '../../engine/index.ts';
import { headersAllowedAt, referrerFor } from '../../net/http/request-headers.ts';
import { providerCall } from '../../providers/provider-call.ts';
import { walk } from '../../providers/walk.ts';
import { withLoginOf } from '../../queue/folder-plan.ts';
import type { KeptPages } from '../../queue/offers/kept-pages.ts';
import type { PageLink } from '../../queue/offers/page-links.ts';
import { withReplanning } from '../../queue/plan-again.ts';
import type { Planner } from '../../queue/planner.ts';
import type { Queue } from '../../queue/queue.ts';
import { accessOf, type DownloadRecord } from '../../queue/record.ts';
import type { Vault } from '../../storage/vault.ts';
import type { ServiceHandlers } from '../service.ts';
import { type Lister, Listing } from './listing.ts';

interface OfferParts {
  queue: Queue;
  engine: Engine;
  vault: Vault;
  pages: KeptPages;
  plan: Planner;
  add: ServiceHandlers['add'];
  flush(): Promise<void>;
}

interface Offers {
  handlers: Pick<ServiceHandlers, keyof typeof offerCommands>;
  close(): void;
}

const asFolder = (only?: string[]): Partial<DownloadRecord> => ({
  offer: undefined,
  offersFiles: undefined,
  recursive: { only },
});

export function openOffers({ queue, engine, vault, pages, plan, add, flush }: OfferParts): Offers {
  const listings = new Map<string, Listing>();

  function stop(id: string): void {
    listings.get(id)?.stop();
    listings.delete(id);
  }

  function waiting(id: string): DownloadRecord {
    const record = queue.get(id);
    if (record.offer && record.status === 'paused') return record;
    throw new SluiceError('wrong-state', msg`That download is not waiting for a choice of files.`);
  }

  async function linksOn({ id, offer }: DownloadRecord): Promise<{ url: URL; links: PageLink[] }> {
    const page = await pages.get(id);
    if (!page) throw new SluiceError('not-found', msg`The copy of this page is gone. Add its link again.`);
    const { linksOf } = await import('../../queue/offers/page-links.ts');
    return { url: new URL(page.url), links: await linksOf(offer === 'feed' ? 'feed' : 'page', page) };
  }

  const listerOf = (record: DownloadRecord): Lister =>
    async function* (signal, missed) {
      if (!offersFolder(record.offer)) return yield* (await linksOn(record)).links.map(({ name, ...file }) => file);
      const call = providerCall(engine, signal);
      const trial = { ...record, ...asFolder(), pinnedLink: undefined };
      const folder = await withReplanning(() => plan(trial, call));
      if (!('kind' in folder)) throw new SluiceError('bad-reply', msg`The link no longer gives a folder.`);
      // The files are then taken from the version that the user saw.
      record.pinnedLink = trial.pinnedLink;
      for await (const { entry, folders, name } of walk(folder, call)) {
        const id = [...folders, name].join('/');
        if (entry.kind === 'file') yield { id, size: entry.size };
        else missed({ code: entry.problem.code, ...msg`${id} is left out. ${entry.problem}` });
      }
    };

  async function addLinksOf(record: DownloadRecord, chosen?: string[], allowedFolders?: string[]): Promise<string[]> {
    const [page, { url, headers, cookies = [], proxies }] = await Promise.all([
      linksOn(record),
      accessOf(record, vault),
    ]);
    const offered = new Map(page.links.map((link) => [link.id, link]));
    const home = new URL(url);
    const links = [...new Set(chosen ?? offered.keys())].map((id): Link => {
      if (!offered.has(id)) throw new SluiceError('invalid-input', msg`One of the chosen files is not on the page.`);
      const target = new URL(id);
      return {
        url: withLoginOf(home, id),
        name: offered.get(id)?.name,
        headers: { ...headersAllowedAt(home, target, headers), referer: referrerFor(page.url, target) },
      };
    });
    if (links.length === 0) throw new SluiceError('not-found', msg`The page links to no files.`);
    // With no wait between the check and the change, so that a second click adds nothing twice.
    const { offer } = waiting(record.id);
    record.offer = undefined;
    try {
      const { ids } = await add({
        links,
        dir: record.sortsByType ? undefined : record.dir,
        allowedFolders: allowedFolders ?? record.allowedFolders,
        connections: record.connections,
        speedLimit: record.speedLimit,
        extract: record.extract,
        browser: { pageUrl: page.url.href, cookies },
        proxies,
        detectsVideo: record.detectsVideo,
      });
      await queue.remove([record]);
      return ids;
    } finally {
      record.offer = offer;
    }
  }

  return {
    handlers: {
      offeredFiles({ id, from = 0 }) {
        const record = waiting(id);
        const listing = listings.get(id) ?? new Listing(listerOf(record), () => stop(id));
        listings.set(id, listing);
        return listing.read(from);
      },
      stopListing: ({ id }) => stop(id),
      async chooseFiles({ id, files, allowedFolders }) {
        const record = waiting(id);
        let ids = [id];
        if (offersFolder(record.offer)) {
          queue.update(record, { ...asFolder(files), allowedFolders: allowedFolders ?? record.allowedFolders });
          queue.resume([record]);
        } else ids = await addLinksOf(record, files, allowedFolders);
        stop(id);
        await Promise.all([flush(), pages.delete(id)]);
        return { ids };
      },
      savePages({ ids }) {
        const records = ids.map(waiting);
        if (records.some(({ offer }) => offer === 'folder'))
          throw new SluiceError('wrong-state', msg`That folder has no page to save. Choose its files.`);
        for (const record of records) {
          stop(record.id);
          queue.update(record, { offer: undefined, savesPage: true });
        }
        queue.resume(records);
        return flush();
      },
    },
    close() {
      for (const id of listings.keys()) stop(id);
    },
  };
}
