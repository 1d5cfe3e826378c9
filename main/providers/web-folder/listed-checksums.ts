import { SluiceError } from '../../../common/errors.ts';
import {
  type ChecksumList,
  checksumListSubject,
  isChecksumListName,
  MAX_CHECKSUM_LIST_BYTES,
  parseChecksumList,
  strongerChecksum,
} from '../../files/checksum-list.ts';
import type { ProviderCall } from '../provider.ts';
import type { Item } from './listing.ts';
import type { Site } from './site.ts';

/** A folder may hold a list for each of its releases. */
const MOST_SHARED_LISTS = 32;
/** Such a list is passed over. If it is among the wanted files, its own download reports why. */
const UNREADABLE = ['bad-redirect', 'limit-exceeded', 'access-denied', 'invalid-input'];

/** The checksum lists in one folder's listing. Each is fetched once, when a wanted file needs it. */
export class ListedChecksums {
  readonly #site: Site;
  readonly #bounds: URL;
  readonly #shared: Item[] = [];
  readonly #bySubject = new Map<string, Item[]>();
  readonly #read = new Map<Item, Promise<ChecksumList>>();

  constructor(site: Site, bounds: URL, items: Item[]) {
    this.#site = site;
    this.#bounds = bounds;
    const names = new Set(items.map(({ name }) => name));
    for (const item of items) {
      if (item.isFolder || !isChecksumListName(item.name) || (item.size ?? 0) > MAX_CHECKSUM_LIST_BYTES) continue;
      const subject = checksumListSubject(item.name) ?? '';
      // One such as release.sha256 is named after no file, and may cover many.
      if (names.has(subject)) this.#bySubject.set(subject, [...(this.#bySubject.get(subject) ?? []), item]);
      else if (this.#shared.length < MOST_SHARED_LISTS) this.#shared.push(item);
    }
  }

  /** The strongest `ALGO:HEX` for a file in this folder or below it. */
  async of(path: string, call: ProviderCall): Promise<string | undefined> {
    const items = [...(this.#bySubject.get(path) ?? []), ...this.#shared];
    const lists = await Promise.all(items.map((item) => this.#listIn(item, call)));
    return lists.flatMap((list) => list.get(path) ?? []).reduce<string | undefined>(strongerChecksum, undefined);
  }

  #listIn(item: Item, call: ProviderCall): Promise<ChecksumList> {
    const list = this.#read.get(item) ?? this.#fetch(item, call);
    this.#read.set(item, list);
    return list;
  }

  async #fetch({ url, name }: Item, call: ProviderCall): Promise<ChecksumList> {
    try {
      const { status, bytes } = await this.#site.fetch(url, call, { within: this.#bounds });
      const list = parseChecksumList(status === 200 ? bytes : '', name);
      // `sha256sum * > SHA256SUMS` lists the lists too, as they were before they were written.
      for (const path of list.keys()) if (isChecksumListName(path)) list.delete(path);
      return list;
    } catch (error) {
      if (error instanceof SluiceError && UNREADABLE.includes(error.code)) return new Map();
      throw error;
    }
  }
}
