import { isChecksumLink } from '../../common/checksum-link.ts';
import type { Link } from '../../common/downloads.ts';
import { SluiceError } from '../../common/errors.ts';
import { checkHeaders } from '../../common/headers.ts';
import { msg } from '../../common/message.ts';
import { transportFor } from '../engine/index.ts';
import { type ChecksumList, MAX_CHECKSUM_LIST_BYTES, parseChecksumList } from '../files/checksum-list.ts';
import { unescapeBuffer } from '../files/names/percent.ts';
import { parseLink } from '../links/url.ts';
import { systemClock } from '../net/clock.ts';
import { mayCarryCredentials } from '../net/credentials/scope.ts';
import type { Network } from '../net/network.ts';
import { plainSource } from '../net/source.ts';
import { providerCall } from '../providers/provider-call.ts';
import type { AddRequest } from './intake.ts';
import { ProxiedNetwork } from './own-proxy.ts';

/** Someone is waiting for the answer, so this gives up sooner than a download. */
const GIVE_UP_MS = 15_000;
const LONGEST_FETCH_MS = 120_000;
const TIMING = { clock: systemClock, giveUpMs: GIVE_UP_MS, longestSilenceMs: GIVE_UP_MS, isOnline: () => true };

const pathOf = ({ pathname }: URL): string => unescapeBuffer(pathname).toString();
const lastName = (path: string): string => path.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
/** Without the login and the query, which may be secret. */
const shown = ({ protocol, host, pathname }: URL): string => `${protocol}//${host}${pathname}`;

/** A list that has been fetched. */
class PublishedChecksums {
  readonly #url: URL;
  readonly #byPath: ChecksumList;
  /** Null where files of one name, in several folders, differ. */
  readonly #byName = new Map<string, string | null>();

  constructor(url: URL, list: ChecksumList) {
    this.#url = url;
    this.#byPath = list;
    for (const [path, checksum] of list) {
      const name = lastName(path);
      this.#byName.set(name, this.#byName.has(name) && this.#byName.get(name) !== checksum ? null : checksum);
    }
  }

  /** By the longest end of the link's path that is listed, or else by name. A bare hash is for a lone link. */
  of(link: URL, chosenName: string | undefined, isAlone: boolean): string {
    const segments = pathOf(link).split('/');
    const names = [segments.at(-1), chosenName].filter((name) => name) as string[];
    const paths = segments.map((_, index) => segments.slice(index).join('/')).filter(Boolean);
    const checksum = [
      ...paths.map((path) => this.#byPath.get(path)),
      ...names.map((name) => this.#byPath.get(name) ?? this.#byName.get(name)),
      isAlone && this.#byPath.get(''),
    ].find(Boolean);
    if (checksum) return checksum;
    const name = names[0] ?? shown(link);
    throw new SluiceError(
      'invalid-input',
      this.#byName.get(name) === null
        ? msg`The checksum list ${shown(this.#url)} has several files named ${name}. Give the checksum itself.`
        : msg`The checksum list ${shown(this.#url)} has no entry for ${name}. Name the download as the list does, or give the checksum itself.`,
    );
  }
}

async function fetchList(
  url: URL,
  headers: Link['headers'],
  network: Network,
  isForClient: boolean,
): Promise<ChecksumList> {
  const signal = AbortSignal.timeout(LONGEST_FETCH_MS);
  try {
    const transport = (await transportFor(url))({ ...plainSource(url.href, headers), isForClient }, network, {});
    const content = await providerCall(TIMING, signal).withRetries(async () => {
      const { body } = await transport.open({ signal, silenceMs: GIVE_UP_MS });
      return body.read(MAX_CHECKSUM_LIST_BYTES).finally(() => body.close());
    });
    const list = parseChecksumList(content, lastName(pathOf(url)));
    if (list.size === 0)
      throw new SluiceError('invalid-input', msg`It holds no SHA-256, SHA-512, SHA-1 or MD5 checksums.`);
    // The user chose this list, so a bare hash counts whatever the list is named after.
    const bare = list.size === 1 ? parseChecksumList(content).get('') : undefined;
    if (bare) list.set('', bare);
    else list.delete('');
    return list;
  } catch (error) {
    const cause = signal.aborted ? msg`It took too long to arrive.` : error instanceof SluiceError ? error : undefined;
    if (!cause) throw error;
    throw new SluiceError('invalid-input', msg`The checksum list ${shown(url)} could not be read. ${cause}`);
  }
}

/** The same request, with each link of a checksum list replaced by the download's entry in it. */
export async function withListedChecksums(request: AddRequest, shared: Network): Promise<AddRequest> {
  const proxies = request.proxies ?? request.defaults?.proxies ?? {};
  const network = Object.keys(proxies).length > 0 ? new ProxiedNetwork(shared, proxies) : shared;
  const links = request.links.map((link): Link => (typeof link === 'string' ? { url: link } : link));
  const listOf = (link: Link): string | undefined => [link.checksum || request.checksum].find(isChecksumLink);
  const isAlone = links.length === 1;

  /** The list gets the login and headers of a download from its own site, and of no other. */
  async function open(address: string): Promise<PublishedChecksums> {
    const url = new URL(parseLink(address));
    const neighbour = links.find(
      (link) => listOf(link) === address && mayCarryCredentials(new URL(parseLink(link.url)), url),
    );
    const headers = neighbour && {
      ...request.defaults?.headers,
      ...checkHeaders(request.headers ?? {}),
      ...checkHeaders(neighbour.headers ?? {}),
    };
    if (neighbour && !url.username && !url.password) {
      const { username, password } = new URL(parseLink(neighbour.url));
      Object.assign(url, { username, password });
    }
    return new PublishedChecksums(url, await fetchList(url, headers, network, request.allowedFolders !== undefined));
  }

  const lists = new Map<string, PublishedChecksums>();
  const checked: Link[] = [];
  for (const link of links) {
    const address = listOf(link);
    const list = address === undefined ? undefined : (lists.get(address) ?? (await open(address)));
    if (address && list) lists.set(address, list);
    const name = link.name ?? (isAlone ? request.name : undefined);
    checked.push(
      list
        ? { ...link, checksum: list.of(new URL(parseLink(link.url)), name, isAlone || address === link.checksum) }
        : link,
    );
  }
  return { ...request, links: checked, checksum: isChecksumLink(request.checksum) ? undefined : request.checksum };
}
