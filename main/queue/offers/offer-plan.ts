import type { OfferKind } from '../../../common/downloads.ts';
import { extensionOf } from '../../../common/numbered-names.ts';
import { FALLBACK_NAME, usableName } from '../../files/names/name-in-url.ts';
import type { Reply } from '../../net/http/request.ts';
import type { Network } from '../../net/network.ts';
import type { Source } from '../../net/source.ts';
import type { ProviderCall } from '../../providers/provider.ts';
import { isProviderFolder } from '../../providers/registry.ts';
import { folderName } from '../../providers/web-folder/paths.ts';
import { FOLDER_REFUSALS } from '../../providers/web-folder/sniff.ts';
import { PlanAgain } from '../plan-again.ts';
import type { Planner } from '../planner.ts';
import type { DownloadRecord } from '../record.ts';
import { AwaitsChoice } from './awaits-choice.ts';
import { type KeptPages, readPage, replay } from './kept-pages.ts';
import { offerIn } from './sniff.ts';

/** A checksum, a mirror or a name with an extension shows that one particular file is meant. */
const mayOffer = (record: DownloadRecord): boolean =>
  Boolean(record.offersFiles) &&
  !(record.task || record.hasPart || record.isGroup || record.recursive || record.savesPage || record.isCaptured) &&
  !(record.checksum || record.mirrors || extensionOf(record.chosenName ?? ''));

function awaitChoice(record: DownloadRecord, offer: OfferKind): never {
  record.offer = offer;
  // No file will name it, so even a last segment such as "view" is better than the fallback.
  if (record.name === FALLBACK_NAME) record.name = usableName(folderName(new URL(record.url))) || FALLBACK_NAME;
  throw new AwaitsChoice();
}

async function inspect(record: DownloadRecord, reply: Reply, pages: KeptPages): Promise<void> {
  const offer = mayOffer(record) && (await offerIn(reply));
  if (!offer) return;
  const page = await readPage(reply);
  await pages.put(record.id, page);
  if (offer !== 'feed') awaitChoice(record, offer);
  const { linksOf } = await import('./page-links.ts');
  if ((await linksOf(offer, page).catch(() => [])).length > 0) awaitChoice(record, offer);
  // A feed without files is itself the file.
  record.savesPage = true;
  throw new PlanAgain();
}

/** A link that ends in a slash and is refused may still be a folder, to a request of another kind. */
function probingRefusals(
  record: DownloadRecord,
  source: Source,
  network: Network,
  call: ProviderCall,
): Source['intercept'] {
  let isFolder: Promise<unknown> | undefined;
  return async (send) => {
    const reply = await (source.intercept?.(send) ?? send());
    if (!FOLDER_REFUSALS.includes(reply.status) || !reply.url.pathname.endsWith('/') || !mayOffer(record)) return reply;
    const { openWebFolder } = await import('../../providers/web-folder/index.ts');
    // Tried once: the reply's own error is the one to show.
    isFolder ??= openWebFolder(source, network, { ...call, withRetries: (request) => request() }).catch(() => false);
    if (!(await isFolder)) return reply;
    reply.body.close();
    return awaitChoice(record, 'folder');
  };
}

/** Has a link that gives a web folder, a feed or a page wait for the user's choice, if it was added with `offersFiles`. */
export const withOffers =
  (plan: Planner, pages: KeptPages, network: Network): Planner =>
  async (record, call) => {
    // "Resume all" must neither choose for the user nor ask again for a link that works once.
    if (record.offer) throw new AwaitsChoice();
    if (mayOffer(record) && isProviderFolder(new URL(record.url))) awaitChoice(record, 'folder');
    const job = await plan(record, call);
    if ('kind' in job) return job;
    const page = record.savesPage && !record.task ? await pages.get(record.id) : undefined;
    if (page?.isWhole) return { ...job, source: { ...job.source, intercept: async () => replay(page) } };
    if (record.remote || !mayOffer(record)) return job;
    const intercept = probingRefusals(record, job.source, job.network ?? network, call);
    return { ...job, source: { ...job.source, intercept, inspect: (reply) => inspect(record, reply, pages) } };
  };
