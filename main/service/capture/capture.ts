import type { CaptureResult, CommandInput } from '../../../common/contract.ts';
import { SluiceError, toProblem } from '../../../common/errors.ts';
import { CAPTURE_MS } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import type { SeenFile } from '../../engine/index.ts';
import { safeName } from '../../files/names/file-name.ts';
import { parseLink } from '../../links/url.ts';
import { headersAllowedAt } from '../../net/http/request-headers.ts';
import { type Place, storedAccess, toRecords } from '../../queue/intake.ts';
import type { Queue } from '../../queue/queue.ts';
import { accessOf, addToLog, type DownloadRecord } from '../../queue/record.ts';
import { startVetted, TOO_SLOW } from '../../queue/vetting.ts';
import type { SettingsStore } from '../../storage/settings-store.ts';
import type { Vault } from '../../storage/vault.ts';
import { awaitsNewLink, findExpired } from './find-expired.ts';

/** The rest of the time is for clearing up. */
const VETTING_MS = CAPTURE_MS - 1000;

const DISK_FULL = toProblem(new SluiceError('disk-full', msg`Sluice's download folder has no room for the file.`));

type Capture = CommandInput<'capture'> & Place;

export interface CaptureParts {
  queue: Queue;
  vault: Vault;
  settings: SettingsStore;
  flush(): Promise<void>;
}

/** A page must not be able to make Sluice log in to a server with the user's SSH keys. */
export function webLink(text: string): string {
  if (/^https?:\/\//i.test(text)) return parseLink(text);
  throw new SluiceError('unsupported', msg`Sluice takes only http and https links from a browser.`);
}

const seenBy = ({ size, contentType, etag, lastModified = '' }: Capture): SeenFile => ({
  size,
  type: contentType?.split(';')[0]?.trim().toLowerCase() || undefined,
  etag: etag || undefined,
  modified: Date.parse(lastModified) || undefined,
});

/** The clicked link is tried first, as the signed one that it redirected to expires. That needs a size to compare. */
function linksOf({ url, firstUrl = '', size }: Capture): string[] {
  const triesFirst = size !== undefined && /^https?:\/\//i.test(firstUrl);
  return [...new Set((triesFirst ? [firstUrl, url] : [url]).map(webLink))];
}

async function toRecord(url: string, input: Capture, { settings, vault }: CaptureParts): Promise<DownloadRecord> {
  const { dir, allowedFolders, pageUrl, referrer, userAgent, cookies } = input;
  // Some browsers give the whole path.
  const name = safeName(input.name?.split(/[/\\]/).at(-1) ?? '') || undefined;
  const request = { links: [url], name, dir, allowedFolders, browser: { pageUrl, referrer, userAgent, cookies } };
  const [record] = (await toRecords(request, settings.current, vault)) as [DownloadRecord];
  return { ...record, isCaptured: true };
}

/** What gives `expired` the link and cookies of `fresh`. Its folder, name, checksum, mirrors and proxies stay. */
async function relinking(
  expired: DownloadRecord,
  fresh: DownloadRecord,
  vault: Vault,
): Promise<Partial<DownloadRecord>> {
  const [old, { url, headers, cookies }] = await Promise.all([accessOf(expired, vault), accessOf(fresh, vault)]);
  const { cookie: _outdated, ...kept } = headersAllowedAt(new URL(old.url), new URL(url), old.headers);
  return {
    ...(await storedAccess({ ...old, url, cookies, headers: { ...kept, ...headers } }, vault)),
    pageUrl: fresh.pageUrl ?? expired.pageUrl,
    isCaptured: true,
    continuedAt: Date.now(),
    remote: undefined,
    detectsVideo: undefined,
  };
}

async function attemptAll(input: Capture, parts: CaptureParts): Promise<CaptureResult> {
  const { queue, vault, flush } = parts;
  const endsAt = performance.now() + VETTING_MS;
  const seen = seenBy(input);
  const records = await Promise.all(linksOf(input).map((url) => toRecord(url, input, parts)));
  const expired = findExpired(queue, records, input.size);
  const attempts = [
    ...(expired ? records.map((fresh) => ({ record: expired, fresh })) : []),
    ...records.map((fresh) => ({ record: fresh, fresh })),
  ];
  let problem = TOO_SLOW;
  for (const [index, { record, fresh }] of attempts.entries()) {
    const isContinued = record === expired;
    // Its secrets may be locked in a keyring, and a new download needs none of them.
    const change = isContinued ? await relinking(record, fresh, vault).catch(() => undefined) : {};
    if (!change || (isContinued && !awaitsNewLink(queue, record))) continue;
    const leftMs = endsAt - performance.now();
    if (leftMs <= 0) break;
    const withinMs = index === attempts.length - 1 ? leftMs : leftMs * 0.6;
    const declined = await startVetted(queue, { record, change, seen, withinMs });
    if (declined) {
      // The engine's advice is to resume, and there is nothing to resume.
      problem = declined.code === 'disk-full' ? DISK_FULL : declined;
      continue;
    }
    if (isContinued) addToLog(record, msg`The browser gave a new link for the same file, so the download continues.`);
    // The store reports its own failure, and the download runs all the same.
    await flush().catch(() => {});
    return { isTaken: true, id: record.id, isContinued };
  }
  return { isTaken: false, problem };
}

/** Whatever goes wrong, the answer is that the browser should keep its download. */
export const capture = (input: Capture, parts: CaptureParts): Promise<CaptureResult> =>
  attemptAll(input, parts).catch((error: unknown) => ({ isTaken: false, problem: toProblem(error) }));
