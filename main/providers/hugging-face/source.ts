import { mayCarryCredentials } from '../../net/credentials/scope.ts';
import { headersAllowedAt } from '../../net/http/request-headers.ts';
import type { Network } from '../../net/network.ts';
import type { Source } from '../../net/source.ts';
import type { GivenAccess } from '../provider.ts';
import type { HubPath } from './links.ts';
import { refusalIn } from './refusals.ts';
import { hubToken } from './token.ts';

export interface HubAccess {
  network: Network;
  given?: GivenAccess;
}

/** An address on the Hub. The session sends its token to that origin only, and so never to the storage host. */
export function hubSource(address: string, place: HubPath, { network, given }: HubAccess): Source {
  const url = new URL(address);
  const link = given?.link ?? url;
  if (mayCarryCredentials(link, url)) Object.assign(url, { username: link.username, password: link.password });
  const headers = headersAllowedAt(link, url, given?.headers);
  const hasOwnLogin = Boolean(headers.authorization || url.username || url.password);
  let token: string | undefined;
  let wasTokenRefused = false;
  return {
    link: address,
    async address() {
      token = hasOwnLogin || wasTokenRefused ? undefined : await hubToken(url, network.credentials);
      return { url: url.href, headers: token ? { ...headers, authorization: `Bearer ${token}` } : headers };
    },
    async review(reply) {
      if (reply.url.origin !== url.origin) return undefined;
      // A forgotten, expired token must not close a public repository.
      if (reply.status === 401 && token) {
        wasTokenRefused = true;
        return 'again';
      }
      const refusal = refusalIn(reply, place, wasTokenRefused);
      if (refusal) throw refusal;
      return undefined;
    },
  };
}
