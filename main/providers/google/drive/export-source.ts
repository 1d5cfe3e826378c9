import { toProblem } from '../../../../common/errors.ts';
import type { Source } from '../../../net/source.ts';
import type { DriveClient, Keyed } from './client.ts';

/**
 * An export that the API cannot make, such as one range of a sheet. The editor's own address makes it, and accepts the
 * API's token. Google does not promise that, so the token is sent only once the document has proved private.
 */
export function exportSource(anonymous: Source, address: URL, about: Keyed, client: DriveClient): Source {
  let needsToken = false;
  return {
    link: anonymous.link,
    address: (signal) => (needsToken ? client.address(address, about) : anonymous.address(signal)),
    async review(reply, signal) {
      const lackedToken = !reply.requestHeaders.authorization && reply.url.pathname === address.pathname;
      if (needsToken && (await client.review(reply)) === 'again') return 'again';
      try {
        return await anonymous.review?.(reply, signal);
      } catch (error) {
        if ((needsToken && !lackedToken) || toProblem(error).code !== 'private-file') throw error;
        needsToken = true;
        return 'again';
      }
    },
  };
}
