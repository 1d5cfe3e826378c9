import type { Handlers } from '../../../common/contract.ts';
import { SluiceError } from '../../../common/errors.ts';
import { count, type Message, msg } from '../../../common/message.ts';
import { CookieFile } from '../../net/credentials/cookie-file.ts';
import type { Credentials } from '../../net/credentials/credentials.ts';
import { serverKey } from '../../net/server-key.ts';
import type { Queue } from '../../queue/queue.ts';
import type { DownloadRecord } from '../../queue/record.ts';
import type { CredentialStore } from '../../storage/credential-store.ts';
import type { Vault } from '../../storage/vault.ts';
import { certificateFrom, savedCredentials } from './saved-credentials.ts';
import { dropOwnLogin, refusalOf, wantsLogin } from './try-login.ts';

type Names = 'credentials' | 'signInToSite' | 'importCookies' | 'addClientCertificate' | 'removeCredential';

export interface CredentialParts {
  store: CredentialStore;
  credentials: Credentials;
  queue: Queue;
  vault: Vault;
  notify(message: Message): void;
  flush(): Promise<void>;
}

function siteOf(text: string, schemes: string[]): string {
  const url = URL.parse(text.includes('://') ? text : `https://${text}`);
  if (url?.hostname && schemes.includes(url.protocol)) return serverKey(url);
  throw new SluiceError('invalid-input', msg`site: must be an address such as https://example.com.`);
}

/** Puts the store's credentials to use, and keeps them in step with it. */
export function credentialHandlers({
  store,
  credentials,
  queue,
  vault,
  notify,
  flush,
}: CredentialParts): Handlers<Names> {
  function apply(): void {
    credentials.saved = savedCredentials(store, notify);
  }
  function retryFailed(isMended: (record: DownloadRecord) => boolean): Promise<void> {
    queue.retry(queue.records().filter((record) => record.status === 'failed' && isMended(record)));
    return flush();
  }
  apply();

  return {
    credentials: () => ({ credentials: store.items.map(({ secret: _, ...view }) => view) }),

    async signInToSite({ site: address, user, password, remember = false, id }) {
      const site = siteOf(address, ['http:', 'https:', 'ftp:', 'ftps:', 'sftp:']);
      const login = { user, password };
      const waiting = queue.records().filter((record) => wantsLogin(record, site));
      const first = waiting.find((record) => record.id === id) ?? waiting[0];
      try {
        credentials.refusals.clear();
        credentials.saved.logins.set(site, async () => login);
        if (first) await dropOwnLogin(queue, vault, first, site);
        const refusal = first && (await refusalOf(queue, first, site));
        if (refusal) {
          const message = msg`${new URL(site).host} refused that user name and password.`;
          throw new SluiceError('access-denied', message, { remedy: refusal.remedy });
        }
        await store.put({ kind: 'login', name: site, detail: user, isRemembered: remember }, login);
      } finally {
        apply();
      }
      const others = new Set(queue.records().filter((record) => wantsLogin(record, site)));
      for (const record of others) await dropOwnLogin(queue, vault, record, site);
      await retryFailed((record) => others.has(record));
    },

    async importCookies({ name, text }) {
      const file = new CookieFile(text, name);
      const { cookies, sites } = file.counts;
      if (cookies === 0) throw new SluiceError('invalid-input', msg`${name} holds no cookies.`);
      const contents = msg`${count(cookies, 'cookie')} for ${count(sites, 'site')}`;
      await store.put({ kind: 'cookies', name, detail: contents.message, contents, isRemembered: true }, text);
      apply();
      await retryFailed(
        ({ url, problem }) =>
          (problem?.code === 'access-denied' || problem?.code === 'web-page') &&
          file.cookiesFor(new URL(url)).length > 0,
      );
    },

    async addClientCertificate({ site: address, ...files }) {
      const site = siteOf(address, ['https:']);
      certificateFrom(files);
      await store.put({ kind: 'certificate', name: site, detail: 'Client certificate', isRemembered: true }, files);
      apply();
      await retryFailed(
        ({ problem }) => problem?.remedy?.action === 'choose-certificate' && problem.remedy.site === site,
      );
    },

    async removeCredential({ id }) {
      await store.remove(id);
      apply();
    },
  };
}
