import { setTimeout as sleep } from 'node:timers/promises';
import type { Profile } from './profile.ts';

/** A store rewrites its whole file on every change, so each holds only this many records. */
const SHARD_SIZE = 250;
/** Changes this close together share one write. */
const GATHER_MS = 20;
const RETRY_MS = 5000;

interface Shard<Item> {
  name: string;
  items: Map<string, Item>;
}

export interface RecordStoreOptions<Item> {
  prefix: string;
  /** What is written in an item's place. Returns the item itself where that is the same. */
  toStored(item: Item): Item;
  /** A write has failed, and will be tried again. Returns the error with which `flush` rejects. */
  reportFailure(error: unknown): Error;
}

/** Many records, spread over small stores and written in batches. */
export class RecordStore<Item extends { id: string }> {
  readonly #profile: Profile;
  readonly #prefix: string;
  readonly #options: RecordStoreOptions<Item>;
  readonly #shards: Shard<Item>[] = [];
  readonly #homes = new Map<string, Shard<Item>>();
  readonly #dirty = new Set<Shard<Item>>();
  #filling: Shard<Item> | undefined;
  /** Each round of writing ends with its failure, if it had one. */
  #last: Promise<Error | undefined> = Promise.resolve(undefined);
  #next: Promise<Error | undefined> | undefined;
  #retry: NodeJS.Timeout | undefined;

  constructor(profile: Profile, options: RecordStoreOptions<Item>) {
    this.#profile = profile;
    this.#prefix = `${options.prefix}-`;
    this.#options = options;
  }

  async load(isItem: (value: unknown) => value is Item): Promise<Item[]> {
    const loaded: Item[] = [];
    for (const name of this.#profile.names().filter((name) => name.startsWith(this.#prefix))) {
      const accept = ({ records }: { records?: unknown }): Item[] | undefined =>
        Array.isArray(records) && records.every(isItem) ? records : undefined;
      const shard = { name, items: new Map<string, Item>() };
      this.#shards.push(shard);
      for (const item of (await this.#profile.read(name, accept)) ?? []) {
        if (this.#homes.has(item.id)) continue;
        shard.items.set(item.id, item);
        this.#homes.set(item.id, shard);
        loaded.push(item);
        // An earlier release stored more than is kept now.
        if (this.#options.toStored(item) !== item) this.#dirty.add(shard);
      }
    }
    if (this.#dirty.size > 0) this.#schedule();
    return loaded;
  }

  save(item: Item): void {
    const shard = this.#homes.get(item.id) ?? this.#shardWithRoom();
    this.#homes.set(item.id, shard);
    shard.items.set(item.id, item);
    this.#touch(shard);
  }

  delete(id: string): void {
    const shard = this.#homes.get(id);
    this.#homes.delete(id);
    if (shard?.items.delete(id)) this.#touch(shard);
  }

  /** Resolves when every change so far is on the disk. If it rejects, the changes are kept for the next try. */
  async flush(): Promise<void> {
    if (this.#dirty.size > 0) this.#schedule();
    const failure = await this.#last;
    if (failure) throw failure;
  }

  close(): Promise<void> {
    return this.flush().finally(() => clearTimeout(this.#retry));
  }

  #touch(shard: Shard<Item>): void {
    this.#dirty.add(shard);
    this.#schedule();
  }

  #schedule(): void {
    this.#next ??= this.#last.then(() => sleep(GATHER_MS)).then(() => this.#writeDirty());
    this.#last = this.#next;
  }

  async #writeDirty(): Promise<Error | undefined> {
    this.#next = undefined;
    clearTimeout(this.#retry);
    for (const shard of [...this.#dirty]) {
      this.#dirty.delete(shard);
      try {
        await this.#profile.write(shard.name, { records: [...shard.items.values()].map(this.#options.toStored) });
      } catch (error) {
        // It goes to the back, so one file that cannot be written does not keep the others from their turn.
        this.#dirty.add(shard);
        this.#retry = setTimeout(() => this.#schedule(), RETRY_MS).unref();
        return this.#options.reportFailure(error);
      }
    }
    return undefined;
  }

  #shardWithRoom(): Shard<Item> {
    if (this.#filling && this.#filling.items.size < SHARD_SIZE) return this.#filling;
    this.#filling = this.#shards.find(({ items }) => items.size < SHARD_SIZE) ?? this.#newShard();
    return this.#filling;
  }

  #newShard(): Shard<Item> {
    const names = new Set(this.#shards.map(({ name }) => name));
    let number = 0;
    while (names.has(this.#prefix + number)) number++;
    const shard = { name: this.#prefix + number, items: new Map<string, Item>() };
    this.#shards.push(shard);
    return shard;
  }
}
