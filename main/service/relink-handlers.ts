import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { parseLink } from '../links/url.ts';
import { headersAllowedAt } from '../net/http/request-headers.ts';
import { withStoredPassword } from '../queue/add-again.ts';
import { storedAccess } from '../queue/intake.ts';
import type { Queue } from '../queue/queue.ts';
import { type Access, accessOf, type DownloadRecord } from '../queue/record.ts';
import type { Vault } from '../storage/vault.ts';
import type { Relinking, ServiceHandlers } from './service.ts';

interface Parts {
  queue: Queue;
  vault: Vault;
  flush(): Promise<void>;
}

/** A download that the user added logs in with the user's own SSH keys, so an API client must not point it elsewhere. */
function refuseNewSftpLinks(old: Access, { url, mirrors = [] }: Pick<Access, 'url' | 'mirrors'>): void {
  const known = [old.url, ...(old.mirrors ?? [])];
  if ([url, ...mirrors].some((link) => link.startsWith('sftp:') && !known.includes(link)))
    throw new SluiceError(
      'forbidden',
      msg`Only the app can give this download an sftp link. Add the link as a new one.`,
    );
}

/** The commands that can give a download other links. */
export function relinkHandlers({ queue, vault, flush }: Parts): Pick<ServiceHandlers, Relinking> {
  async function stopAndRelink(
    record: DownloadRecord,
    links: Pick<Access, 'url' | 'mirrors'>,
    isFromClient = false,
  ): Promise<void> {
    const old = await accessOf(record, vault);
    if (isFromClient && !record.allowedFolders) refuseNewSftpLinks(old, links);
    const headers = old.headers && headersAllowedAt(new URL(old.url), new URL(links.url), old.headers);
    const access = await storedAccess({ ...old, ...links, headers }, vault);
    await queue.pause([record]);
    // Looked up again, and with no wait before the change: it may have completed or been removed meanwhile.
    if (queue.get(record.id).status === 'completed')
      throw new SluiceError('wrong-state', msg`That download is already complete.`);
    queue.update(record, {
      ...access,
      remote: undefined,
      pinnedLink: undefined,
      offer: undefined,
      savesPage: undefined,
      isCaptured: record.isCaptured && access.url === record.url,
      isVideoPage: record.hasPart && record.isVideoPage,
    });
  }

  async function replaceLink({ id, url, isFromClient }: Parameters<ServiceHandlers['replaceLink']>[0]): Promise<void> {
    const record = queue.get(id);
    await stopAndRelink(record, { url: parseLink(url) }, isFromClient);
    queue.update(record, { status: 'paused' });
    queue.resume([record]);
    await flush();
  }

  return {
    replaceLink,
    async setLinks({ id, links: [url = '', ...mirrors], isFromClient }) {
      const record = queue.get(id);
      const old = await accessOf(record, vault);
      const [link = '', ...others] = [url, ...mirrors].map((text) => withStoredPassword(parseLink(text), old));
      const wasQueued = record.status === 'queued';
      await stopAndRelink(record, { url: link, mirrors: others.length > 0 ? others : undefined }, isFromClient);
      if (wasQueued) queue.resume([record]);
      await flush();
    },
    async updateDownload({ id, url, speedLimit, connections, isFromClient }) {
      if (url !== undefined) await replaceLink({ id, url, isFromClient });
      for (const record of queue.groups.withMembers([queue.get(id)])) {
        queue.update(record, {
          speedLimit: speedLimit ?? record.speedLimit,
          connections: connections === undefined ? record.connections : (connections ?? undefined),
        });
      }
      return flush();
    },
  };
}
