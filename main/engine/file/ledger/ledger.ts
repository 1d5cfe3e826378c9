import type { ByteRange } from '../../../../common/downloads.ts';
import { KiB } from '../../../../common/limits.ts';
import { RangeSet } from '../../../../common/range-set.ts';

/** Once the challenged lease leads by this much it has recovered, and racing on would only waste bytes. */
const WINNING_LEAD = 256 * KiB;

/** Bytes lent to one connection. Only the ledger changes it. */
export interface Lease {
  readonly start: number;
  position: number;
  end: number;
  /** The other lease of a race for the same bytes. */
  rival?: Lease;
}

/** Which bytes of a file have arrived, are lent to a connection, or are free. It does no I/O. */
export class Ledger {
  #size: number;
  readonly #received: RangeSet;
  readonly #leases = new Set<Lease>();
  readonly #challengers = new WeakSet<Lease>();
  readonly #onRevoke: (lease: Lease) => void;

  /** `size` is infinite until a stream of unknown length ends. `onRevoke` hears of leases that lost their bytes. */
  constructor(size: number, received: Iterable<ByteRange> = [], onRevoke: (lease: Lease) => void = () => {}) {
    this.#size = size;
    this.#received = new RangeSet(received);
    this.#onRevoke = onRevoke;
  }

  get size(): number {
    return this.#size;
  }

  get receivedBytes(): number {
    return this.#received.total;
  }

  get isComplete(): boolean {
    return this.#received.total === this.#size;
  }

  received(): ByteRange[] {
    return this.#received.list();
  }

  /** The first byte at or after `offset` that has not arrived. */
  firstMissing(offset: number): number | undefined {
    return this.#received.missing(offset, this.#size)[0]?.[0];
  }

  free(): ByteRange[] {
    const taken = new RangeSet(this.#received.list());
    for (const lease of this.#leases) taken.add(lease.position, lease.end);
    return taken.missing(0, this.#size);
  }

  /** Lends the largest free range. */
  lend(): Lease | undefined {
    const [largest] = this.free().sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
    return largest && this.#open(...largest);
  }

  /** Lends the first free bytes from `offset` on, or else the first of all. `most` of them at most. */
  lendFirst(most: number, offset = 0): Lease | undefined {
    const lease = this.#lendFree(offset) ?? this.#lendFree(0);
    if (lease) this.shorten(lease, most);
    return lease;
  }

  /** Lends the bytes from `offset` on, out of the lease that has yet to reach them, or else the next free ones. */
  lendFrom(offset: number): Lease | undefined {
    const holder = [...this.#leases].find(({ position, end, rival }) => !rival && position < offset && offset < end);
    return holder ? this.split(holder, offset) : this.#lendFree(offset);
  }

  /** Frees all but the next `bytes` of a lease. */
  shorten(lease: Lease, bytes: number): void {
    lease.end = Math.min(lease.end, lease.position + bytes);
  }

  /** Takes the bytes from `at` on away from a lease and lends them anew. */
  split(victim: Lease, at: number): Lease {
    if (victim.rival || at <= victim.position || at >= victim.end) throw new RangeError('Cannot split there');
    const lease = this.#open(at, victim.end);
    victim.end = at;
    return lease;
  }

  /** Lends the rest of a lease a second time. Whichever falls behind is revoked. */
  race(victim: Lease): Lease {
    if (victim.rival || victim.position >= victim.end) throw new RangeError('Cannot race that lease');
    const challenger = this.#open(victim.position, victim.end);
    challenger.rival = victim;
    victim.rival = challenger;
    this.#challengers.add(challenger);
    return challenger;
  }

  /** Records bytes that arrived on a lease, and returns those that no other lease had brought. */
  advance(lease: Lease, bytes: number): ByteRange[] {
    if (!this.#leases.has(lease) || lease.position + bytes > lease.end) throw new RangeError('Beyond the lease');
    const fresh = this.#received.add(lease.position, lease.position + bytes);
    lease.position += bytes;
    if (lease.rival) {
      const lead = lease.position - lease.rival.position;
      const hasWon = this.#challengers.has(lease) ? lead >= 0 : lead >= WINNING_LEAD;
      if (hasWon || lease.position === lease.end) this.#revoke(lease.rival);
    }
    return fresh;
  }

  /**
   * Lets a finished lease run on towards `limit`, over bytes that are free or whose connection has brought nothing
   * yet: a reply that flows is worth more than one that may never come. With `overReceived` it also runs over
   * bytes that have arrived, for a link that takes no new requests.
   */
  extend(lease: Lease, limit: number, overReceived = false): boolean {
    const at = lease.position;
    if (!this.#leases.has(lease) || at < lease.end || at >= limit) return false;
    const [gap] = this.#received.missing(at, Math.min(limit, this.#size));
    if (!gap || (gap[0] > at && !overReceived)) return false;
    const ahead = [...this.#leases].filter((other) => other !== lease && other.end > at && other.position < other.end);
    const inTheWay = ahead.filter((other) => other.position <= gap[0] && other.end > gap[0]);
    if (inTheWay.some((other) => other.position > other.start)) return false;
    for (const other of inTheWay) this.#revoke(other);
    lease.end = Math.min(
      gap[1],
      ...ahead.filter((other) => !inTheWay.includes(other) && other.position > gap[0]).map((other) => other.position),
    );
    return true;
  }

  /** Frees what is left of a lease. */
  release(lease: Lease): void {
    this.#leases.delete(lease);
    if (lease.rival) lease.rival.rival = undefined;
    lease.rival = undefined;
    lease.end = lease.position;
  }

  /** A stream of unknown length has ended. */
  endAt(size: number): void {
    this.#size = size;
  }

  #lendFree(offset: number): Lease | undefined {
    const range = this.free().find(([, end]) => end > offset);
    return range && this.#open(Math.max(range[0], offset), range[1]);
  }

  #open(start: number, end: number): Lease {
    const lease = { start, position: start, end };
    this.#leases.add(lease);
    return lease;
  }

  #revoke(lease: Lease): void {
    this.release(lease);
    this.#onRevoke(lease);
  }
}
