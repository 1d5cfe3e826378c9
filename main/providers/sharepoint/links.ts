import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

/** The worldwide cloud, and those of China, Germany and the US government. */
const BUSINESS_HOST = /\.(sharepoint\.(com|cn|de|us)|sharepoint-mil\.us|sharepoint-df\.com)$/;
const PERSONAL_HOST = /^(1drv\.ms|onedrive\.live\.com)$/;
/** Some addresses on these give files. */
const OTHER_HOST = /^((www\.|photos\.)?onedrive\.com|skydrive\.live\.com|my\.microsoftpersonalcontent\.com)$/;
const SHARING_PATH = /^\/:([a-z]):\//;
/** The site's path and the page's name, as in `/sites/team/_layouts/15/stream.aspx`. */
const APPLICATION_PAGE = /^(?:\/:[a-z]:\/r)?(.*?)\/_layouts\/(?:15\/)?(\w+)\.aspx$/i;
/** The site's path, as in `/sites/team/Shared Documents/Forms/AllItems.aspx`. */
const LIBRARY_VIEW = /^(?:\/:[a-z]:\/r)?(.*)\/[^/]+\/Forms\/[^/]+\.aspx$/i;
const VIEWERS = ['onedrive', 'stream', 'embed', 'doc', 'doc2', 'wopiframe', 'wopiframe2'];
/** What lets a guest in. The rest of a viewer's query only arranges the page. */
const ACCESS_PARAMETER = /^(share|authkey|guestaccesstoken|e)$/i;

export const USE_A_BROWSER = msg`Open the link in a browser and download from there.`;

export const isMicrosoftHost = (hostname: string): boolean =>
  [BUSINESS_HOST, PERSONAL_HOST, OTHER_HOST].some((host) => host.test(hostname));

const folderRefusal = (): SluiceError =>
  new SluiceError('unsupported', msg`SharePoint folders cannot be fetched, only files. ${USE_A_BROWSER}`);

/** SharePoint ignores the letter case of a parameter's name. */
const parameter = (link: URL, name: string): string | undefined =>
  [...link.searchParams].find(([key]) => key.toLowerCase() === name)?.[1];

/** The download address of the file that a viewer shows, which it names by GUID or by path. */
function viewedFile(link: URL, site: string): URL | undefined {
  const document = parameter(link, 'sourcedoc') ?? parameter(link, 'uniqueid') ?? parameter(link, 'id');
  const guid = document && /^\{?([\da-f-]{36})\}?$/i.exec(document)?.[1];
  if (!guid && !document?.startsWith('/')) return undefined;
  // A view of one file also names the folder behind it.
  if (!guid && !/\.\w+$/.test(document ?? '') && !parameter(link, 'parent')) throw folderRefusal();
  const query = [
    guid ? ['UniqueId', guid] : ['SourceUrl', document],
    ...[...link.searchParams].filter(([name]) => ACCESS_PARAMETER.test(name)),
  ].map(([name, value = '']) => `${name}=${encodeURIComponent(value)}`);
  return new URL(`https://${link.host}${site}/_layouts/15/download.aspx?${query.join('&')}`);
}

export function directLink(link: URL): URL | undefined {
  if (PERSONAL_HOST.test(link.hostname)) {
    // The older /download links still give the file.
    if (link.pathname === '/download') return link;
    const cause = msg`Personal OneDrive links cannot be fetched: Microsoft offers other programs no way to.`;
    throw new SluiceError('unsupported', msg`${cause} ${USE_A_BROWSER}`);
  }
  if (!BUSINESS_HOST.test(link.hostname)) return undefined;
  const sharedKind = SHARING_PATH.exec(link.pathname)?.[1];
  const [, site, page = ''] = APPLICATION_PAGE.exec(link.pathname) ?? [];
  const isGuestLink = page.toLowerCase() === 'guestaccess';
  if (sharedKind === 'f' || (isGuestLink && parameter(link, 'folderid'))) throw folderRefusal();

  const viewerSite = VIEWERS.includes(page.toLowerCase()) ? site : LIBRARY_VIEW.exec(link.pathname)?.[1];
  const viewed = viewerSite === undefined ? undefined : viewedFile(link, viewerSite);
  if (viewed || !(sharedKind || isGuestLink)) return viewed;
  const direct = new URL(link);
  direct.protocol = 'https:';
  direct.searchParams.set('download', '1');
  return direct;
}
