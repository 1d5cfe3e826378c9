// Downloads that the browser has put in its list.
import { baseName, containerOf, isFirefox, isWebLink, nameInLink } from '../browser.ts';
import { type Candidate, forget, recall, remember } from '../session.ts';
import { readOptions } from '../stored-options.ts';
import { findDownload, handOver, resumeHandover, resumeHandovers } from './handover.ts';
import { passesRules } from './offer.ts';
import { candidateOf, type SeenRequest, takeRequestFor } from './requests.ts';

type Item = chrome.downloads.DownloadItem;

/** Chromium asks about the name just after it makes a download, unless a policy or a remote control has set it. */
const NAME_MS = 1000;
/** A download that is older when it is announced comes from the history. */
const NEW_MS = 60_000;

/** Chromium's downloads that are being decided on, each with the way to tell it its name. */
const undecided = new Map<number, { setName(name: string): void; decided: Promise<void> }>();

/** Firefox has already numbered a name that is taken in its own folder, as in `file(1).zip`. */
function nameInFirefox({ filename, url }: Item, request: SeenRequest | undefined): string {
  const name = baseName(filename);
  const plain = name.replace(/\(\d+\)(?=(\.\w+){0,2}$)/, '');
  return nameInLink(url) === plain || request?.response?.disposition?.includes(plain) ? plain : name;
}

async function describe(item: Item, request: SeenRequest | undefined, name: string | undefined): Promise<Candidate> {
  const url = item.finalUrl || item.url;
  const seen = request ? await candidateOf(request) : { url, chain: [url], startedAt: Date.now(), isPrivate: false };
  return {
    size: !isWebLink(url) && item.totalBytes > 0 ? item.totalBytes : undefined,
    referrer: item.referrer || undefined,
    container: containerOf(item),
    ...seen,
    name: name || undefined,
    isPrivate: seen.isPrivate || item.incognito,
  };
}

async function askUser(downloadId: number, candidate: Candidate): Promise<void> {
  await remember(`question:${downloadId}`, candidate);
  await chrome.windows.create({ url: `popup.html?question=${downloadId}`, type: 'popup', width: 400, height: 210 });
}

export async function answerQuestion(downloadId: number, usesSluice: boolean): Promise<void> {
  const candidate = await recall(`question:${downloadId}`);
  await forget(`question:${downloadId}`);
  if (!candidate || !usesSluice || (await findDownload(downloadId))?.state === 'complete') return;
  await handOver(downloadId, candidate);
}

async function decide(item: Item, naming: Promise<string | undefined>): Promise<void> {
  const options = await readOptions();
  if (!options.isOn) return;
  const suggested = await naming;
  const request = await takeRequestFor(item.finalUrl || item.url);
  // Another extension expects its download to be where it put it.
  if (request?.isDecided || ((await findDownload(item.id)) ?? item).byExtensionId) return;
  const candidate = await describe(item, request, isFirefox() ? nameInFirefox(item, request) : suggested);
  if (!(await passesRules(candidate, options))) return;
  await (options.asksFirst ? askUser : handOver)(item.id, candidate);
}

function onCreated(item: Item): void {
  if (item.state === 'interrupted' || Date.now() - Date.parse(item.startTime) > NEW_MS) return;
  if (isFirefox()) return void decide(item, Promise.resolve(undefined));
  if (item.state !== 'in_progress' || undecided.has(item.id)) return;
  let setName = (_name?: string): void => {};
  const naming = new Promise<string | undefined>((resolve) => {
    setName = resolve;
    setTimeout(resolve, NAME_MS);
  });
  undecided.set(item.id, { setName, decided: decide(item, naming).finally(() => undecided.delete(item.id)) });
}

/** Until it has a name, for up to 15 s, Chromium keeps receiving but neither finishes nor asks where to save. */
function holdForDecision(item: Item, suggest: () => void): true | undefined {
  const download = undecided.get(item.id);
  if (!download) return;
  download.setName(baseName(item.filename));
  const release = async (): Promise<void> => {
    if ((await findDownload(item.id))?.state === 'in_progress') suggest();
  };
  download.decided.then(release, release);
  return true;
}

function onChanged({ id, state }: chrome.downloads.DownloadDelta): void {
  void resumeHandover(id);
  // The question's window closes with it.
  if (state?.current === 'complete') void forget(`question:${id}`);
}

export function watchDownloads(): void {
  chrome.downloads.onCreated.addListener(onCreated);
  chrome.downloads.onChanged.addListener(onChanged);
  if (!isFirefox()) chrome.downloads.onDeterminingFilename.addListener(holdForDecision);
  void resumeHandovers();
}
