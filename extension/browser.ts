export const WEB_PAGES = ['http://*/*', 'https://*/*'];

export const isFirefox = (): boolean => chrome.runtime.getURL('').startsWith('moz-extension:');

export const isWebLink = (url: string | undefined): url is string => /^https?:\/\//i.test(url ?? '');

export const withoutFragment = (url: string): string => url.replace(/#.*/s, '');

export const hostOf = (url: string | undefined): string => URL.parse(url ?? '')?.hostname ?? '';

export const isWithinDomain = (host: string, domain: string): boolean => host === domain || host.endsWith(`.${domain}`);

export const baseName = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** The last part of the link's path, or else its host. */
export function nameInLink(url: string): string {
  const name = baseName(URL.parse(url)?.pathname ?? '') || hostOf(url);
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/** Firefox adds the container to tabs, requests and downloads. */
export const containerOf = (thing: object | undefined): string | undefined =>
  (thing as { cookieStoreId?: string } | undefined)?.cookieStoreId;

/** Undefined for a closed tab, and for a request that no tab made. */
export const findTab = async (id: number | undefined): Promise<chrome.tabs.Tab | undefined> =>
  id === undefined || id < 0 ? undefined : chrome.tabs.get(id).catch(() => undefined);

export function browserName(): string {
  if (isFirefox()) return 'Firefox';
  const { brands = [] } = (navigator as { userAgentData?: { brands: { brand: string }[] } }).userAgentData ?? {};
  // Every list has Chromium, and a made-up entry such as "Not A;Brand".
  return brands.find(({ brand }) => !/^Chromium$|Brand/.test(brand))?.brand ?? 'Chromium';
}
