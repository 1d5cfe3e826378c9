import { setTimeout as sleep } from 'node:timers/promises';
import type { Problem } from '../../../common/errors.ts';
import { publicLink } from '../../links/url.ts';
import { mayCarryCredentials } from '../../net/credentials/scope.ts';
import { storedAccess } from '../../queue/intake.ts';
import type { Queue } from '../../queue/queue.ts';
import { accessOf, type DownloadRecord } from '../../queue/record.ts';
import type { Vault } from '../../storage/vault.ts';

/** Someone is watching the dialog. A slower server's refusal shows in the row instead. */
const LONGEST_TRY_MS = 15_000;
const POLL_MS = 50;

export const wantsLogin = ({ status, problem }: DownloadRecord, site: string): boolean =>
  status === 'failed' && problem?.remedy?.action === 'sign-in' && problem.remedy.site === site;

/** A download's own login comes before a site's, so the one that the site has refused must go. */
export async function dropOwnLogin(queue: Queue, vault: Vault, record: DownloadRecord, site: string): Promise<void> {
  if (!record.access || !mayCarryCredentials(new URL(record.url), new URL(site))) return;
  const access = await accessOf(record, vault);
  const headers = Object.entries(access.headers ?? {}).filter(([name]) => name.toLowerCase() !== 'authorization');
  const kept = { ...access, url: publicLink(access.url), headers: access.headers && Object.fromEntries(headers) };
  queue.update(record, { access: undefined, ...(await storedAccess(kept, vault)) });
}

/** Tries a new login on one download, whatever its protocol. Gives the problem if the site refuses it. */
export async function refusalOf(queue: Queue, record: DownloadRecord, site: string): Promise<Problem | null> {
  // Outside the scheduled hours nothing may start.
  if (queue.limitsInForce.isHeld) return null;
  queue.startNow([record]);
  const deadline = Date.now() + LONGEST_TRY_MS;
  const isUndecided = (): boolean => record.status === 'queued' && !queue.runOf(record)?.progress()?.fetched;
  while (isUndecided() && Date.now() < deadline) await sleep(POLL_MS, undefined, { ref: false });
  return wantsLogin(record, site) ? record.problem : null;
}
