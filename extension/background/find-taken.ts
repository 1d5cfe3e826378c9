import type { DownloadView } from '../../common/downloads.ts';
import type { ExtensionInput, ExtensionResult } from '../../common/extension.ts';
import type { Handover } from '../session.ts';

/** The most that `list` takes. */
const LONGEST_SEARCH = 1024;

type List = (query: ExtensionInput<'list'>) => Promise<ExtensionResult<'list'>>;

/** The ID of the download that a handover added or continued in Sluice, if it did. */
export async function findTaken({ chain, at }: Handover, list: List): Promise<string | undefined> {
  // An earlier download of the same link may be of another file, and must not cost the browser its own.
  const isOurs = ({ url, addedAt, continuedAt }: DownloadView): boolean =>
    chain.includes(url) && (continuedAt ?? addedAt) >= at;
  // By link, because a continued download may be anywhere in the list.
  for (const link of chain) {
    const { downloads } = await list({
      search: link.slice(0, LONGEST_SEARCH),
      status: ['active', 'finishing', 'completed'],
      sort: 'added',
      reverse: true,
      limit: 20,
    });
    const taken = downloads.find(isOurs);
    if (taken) return taken.id;
  }
  return undefined;
}
