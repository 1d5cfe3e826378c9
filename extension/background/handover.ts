// Moves a download from the browser's list to Sluice's, and leaves exactly one copy.
// The browser's is never paused meanwhile: Firefox would close the connection, and lose a link that works once.
import { CAPTURE_MS } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { baseName } from '../browser.ts';
import { type Candidate, forget, type Handover, recall, remember } from '../session.ts';
import { findTaken } from './find-taken.ts';
import { addNote } from './notes.ts';
import { offer } from './offer.ts';
import { callSluice } from './sluice.ts';

/** Those that this run of the script is working on. */
const inProgress = new Set<number>();

export const findDownload = async (id: number): Promise<chrome.downloads.DownloadItem | undefined> =>
  (await chrome.downloads.search({ id }))[0];

/** The browser has the whole file, and Sluice has taken it too. A finished copy is given up only for another. */
async function keepOneCopy(item: chrome.downloads.DownloadItem, sluiceId: string): Promise<void> {
  await callSluice('cancel', { ids: [sluiceId] }).catch(() => {});
  const { status, dir, name } = await callSluice('download', { id: sluiceId });
  if (status === 'cancelled') {
    await callSluice('remove', { ids: [sluiceId] });
    await addNote(baseName(item.filename), msg`The browser finished it first.`, { isRead: true });
  } else if (status === 'completed' && item.filename.replaceAll('\\', '/') !== `${dir}/${name}`.replaceAll('\\', '/')) {
    await chrome.downloads.removeFile(item.id);
    await chrome.downloads.erase({ id: item.id });
  }
}

async function leaveToSluice(downloadId: number, sluiceId: string): Promise<void> {
  // This fails, or does nothing, if the download has ended.
  await chrome.downloads.cancel(downloadId).catch(() => {});
  const item = await findDownload(downloadId);
  if (item?.state === 'complete') await keepOneCopy(item, sluiceId);
  else await chrome.downloads.erase({ id: downloadId });
}

/** Sluice's answer was lost, so its list must tell whether it took the download. */
async function settleFromList(downloadId: number, handover: Handover): Promise<void> {
  // Until then Sluice may be on its way to taking it, or may yet decline.
  await new Promise((resolve) => setTimeout(resolve, Math.max(0, handover.at + CAPTURE_MS - Date.now())));
  const sluiceId = await findTaken(handover, (query) => callSluice('list', query));
  if (sluiceId) await leaveToSluice(downloadId, sluiceId);
}

async function whileInProgress(downloadId: number, work: () => Promise<void>): Promise<void> {
  inProgress.add(downloadId);
  try {
    await work();
  } finally {
    inProgress.delete(downloadId);
  }
}

export const handOver = (downloadId: number, candidate: Candidate): Promise<void> =>
  whileInProgress(downloadId, async () => {
    await remember(`handover:${downloadId}`, { chain: candidate.chain, at: Date.now() });
    const answer = await offer(candidate);
    // The record stays, and is settled when the browser's download next changes.
    if (answer === 'unanswered') return;
    if (answer !== 'declined') await leaveToSluice(downloadId, answer.id);
    await forget(`handover:${downloadId}`);
  });

/** Completes a handover that the script was stopped in, or that got no answer. */
export async function resumeHandover(downloadId: number): Promise<void> {
  const handover = await recall(`handover:${downloadId}`);
  if (!handover || inProgress.has(downloadId)) return;
  await whileInProgress(downloadId, async () => {
    // If Sluice cannot be reached, the browser simply keeps its own.
    await settleFromList(downloadId, handover).catch(() => {});
    await forget(`handover:${downloadId}`);
  });
}

export async function resumeHandovers(): Promise<void> {
  const keys = Object.keys(await chrome.storage.session.get(null));
  await Promise.all(
    keys
      .flatMap((key) => /^handover:(\d+)$/.exec(key)?.[1] ?? [])
      .map(Number)
      .map(resumeHandover),
  );
}
