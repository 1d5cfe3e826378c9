import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Network } from '../../net/network.ts';
import type { Provider } from '../provider.ts';
import { type FileState, hubFile } from './file.ts';
import { hubFolder } from './folder.ts';
import { hubLink, parseHubLink, readingsOf } from './links.ts';
import { MissingRevisionError } from './refusals.ts';
import { hubSource } from './source.ts';

export const hubProvider = (network: Network): Provider => ({
  async expand(link, call) {
    const parsed = parseHubLink(link);
    if (!parsed) throw new SluiceError('unsupported', msg`That is not a link to a Hugging Face repository.`);
    const { isFile, ...place } = parsed;
    const hub = { network, call, link, given: call.given };
    let missing: unknown;
    for (const reading of readingsOf(place, isFile)) {
      try {
        return await (isFile ? hubFile(reading, hub) : hubFolder(reading, hub));
      } catch (error) {
        if (!(error instanceof MissingRevisionError)) throw error;
        missing ??= error;
      }
    }
    throw missing;
  },
  source(file, given) {
    const { place, query = '', branchLink = file.link } = file.state as FileState;
    const source = hubSource(hubLink(place, 'resolve') + query, place, { network, given });
    // Repositories hold HTML files too, and the hash tells them from an error page.
    return { ...source, link: branchLink, isTrusted: file.checksum !== undefined };
  },
  over: hubProvider,
});
