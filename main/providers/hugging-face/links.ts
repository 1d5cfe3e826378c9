import { unescapeBuffer } from '../../files/names/percent.ts';

export const OFFICIAL_HUB = 'https://huggingface.co';
const OFFICIAL_HOST = /^((www\.)?huggingface|hf)\.co$/;
const VIEWS = ['tree', 'blob', 'resolve'];
const REPO_NAME = /^\w[\w.-]*(\/\w[\w.-]*)?$/;
/** The Hub's own pages, whose paths look like a model's. */
const SITE_SECTIONS =
  /^(api|blog|buckets|collections|docs|learn|models|oauth|organizations|papers|posts|settings|tasks)$/;
const MOST_SLASHES_IN_REVISION = 3;

/** A file or folder in a repository. */
export interface HubPath {
  type: 'models' | 'datasets' | 'spaces';
  /** `OWNER/NAME`, or only a name for the oldest repositories. */
  repo: string;
  revision: string;
  path: string[];
}

/** Where requests go, without a slash at the end. */
export function hubAddress(): string {
  const url = URL.parse(process.env.HF_ENDPOINT ?? '');
  return url && /^https?:$/.test(url.protocol) ? url.origin + url.pathname.replace(/\/+$/, '') : OFFICIAL_HUB;
}

function pathOnHub({ origin, protocol, host, pathname }: URL): string | undefined {
  const hub = hubAddress();
  if (`${origin}${pathname}`.startsWith(`${hub}/`)) return `${origin}${pathname}`.slice(hub.length);
  return /^https?:$/.test(protocol) && OFFICIAL_HOST.test(host) ? pathname : undefined;
}

export function parseHubLink(link: URL): (HubPath & { isFile: boolean }) | undefined {
  const segments = (pathOnHub(link)?.split('/') ?? []).filter(Boolean).map((text) => unescapeBuffer(text).toString());
  const [first = ''] = segments;
  if (SITE_SECTIONS.test(first)) return undefined;
  const type = first === 'datasets' || first === 'spaces' ? first : 'models';
  if (type !== 'models') segments.shift();
  const viewAt = [2, 1].find((index) => VIEWS.includes(segments[index] ?? '')) ?? segments.length;
  const repo = segments.slice(0, viewAt).join('/');
  if (!REPO_NAME.test(repo)) return undefined;

  const [view = 'tree', ...rest] = segments.slice(viewAt);
  const isSpecialRef = rest[0] === 'refs' && /^(pr|convert)$/.test(rest[1] ?? '');
  const revision = rest.splice(0, isSpecialRef ? 3 : 1).join('/') || 'main';
  const isFile = view !== 'tree';
  const path = rest.flatMap((segment) => segment.split('/'));
  return isFile && path.length === 0 ? undefined : { type, repo, revision, path, isFile };
}

/** A link whose slashes are not escaped does not say where a branch's name ends. Shortest first. */
export function readingsOf(place: HubPath, isFile: boolean): HubPath[] {
  const most = Math.min(MOST_SLASHES_IN_REVISION, place.path.length - (isFile ? 1 : 0));
  return Array.from({ length: most + 1 }, (_, taken) => ({
    ...place,
    revision: [place.revision, ...place.path.slice(0, taken)].join('/'),
    path: place.path.slice(taken),
  }));
}

const escaped = ({ revision, path }: HubPath): string => [revision, ...path].map(encodeURIComponent).join('/');

export const repoLink = ({ type, repo }: HubPath): string =>
  `${hubAddress()}/${type === 'models' ? '' : `${type}/`}${repo}`;

export const hubLink = (place: HubPath, view: 'tree' | 'resolve'): string =>
  `${repoLink(place)}/${view}/${escaped(place)}`;

export const repoApiLink = ({ type, repo }: HubPath): string => `${hubAddress()}/api/${type}/${repo}`;

export const apiLink = (place: HubPath, view: 'tree' | 'revision'): string =>
  `${repoApiLink(place)}/${view}/${escaped(place)}`;
