const EXTENSION = /(?:\.tar)?\.(?:[a-z][a-z\d]{0,7}|7z|3gp)$/i;
const PAGE_OR_SCRIPT = /^\.(?:php\d?|aspx?|ashx|jsp|cgi|cfm|do|s?html?)$/i;
const MAX_TITLE_LENGTH = 150;

/** The last part of a link's path, as written. */
export function fileNameOf(url: string): string {
  const path = (url.split(/[?#]/, 1)[0] ?? '').replace(/^(?:\w+:)?(?:\/\/)?[^/]*/, '');
  return path.slice(path.lastIndexOf('/') + 1);
}

/** With its dot. Empty for a page or a script, whose name says nothing of what it sends. */
export function extensionInLink(url: string): string {
  const extension = EXTENSION.exec(fileNameOf(url))?.[0] ?? '';
  return PAGE_OR_SCRIPT.test(extension) ? '' : extension;
}

export const isFileName = (value: string): boolean => !/[/\\:@]/.test(value) && value.search(EXTENSION) > 0;

/** A title makes no folder, and keeps the link's extension. */
export function nameFromTitle(title: string, url: string): string {
  const extension = extensionInLink(url);
  const stem = title
    .slice(0, MAX_TITLE_LENGTH)
    .replace(/\p{Cs}/u, '')
    .replace(/[/\\]/g, '_')
    .replace(/\s+/g, ' ')
    .trim();
  return stem.toLowerCase().endsWith(extension.toLowerCase()) ? stem : stem.replace(/\.$/, '') + extension;
}

/** A name column may hold `maps/2023.zip`, which stays as it is, or a title such as `Intro to Node.js`. */
export function nameOrTitle(value: string, url: string): string {
  const [own, linked] = [EXTENSION.exec(value)?.[0].toLowerCase(), extensionInLink(url).toLowerCase()];
  const isFile = own && (!linked || linked.endsWith(own) || !/\s/.test(value));
  // `safePlace` reports a way out of the folder.
  return isFile || /(?:^|[/\\])\.\.[/\\]/.test(value) ? value : nameFromTitle(value, url);
}
