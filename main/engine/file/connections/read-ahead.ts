import { KiB, MiB } from '../../../../common/limits.ts';
import { RateHistory } from '../../../../common/rate-history.ts';
import { RetryableError } from '../../../net/retry/retryable-error.ts';
import { trace } from '../../../net/trace.ts';
import type { Reader } from '../../readers.ts';
import type { Context } from '../context.ts';
import type { Lease } from '../ledger/ledger.ts';
import type { Connection } from './connection.ts';
import type { ConnectionPool } from './connection-pool.ts';

const RATE_MS = 3000;
/** With less than this ahead of the reader, no connection works elsewhere in the file. */
const LEAD = { ms: 10_000, leastBytes: MiB };
/** What each of several connections asks for at first, so that all of them work close to the reader. */
const PIECE = { ms: 600, leastBytes: 32 * KiB };
/** A connection this close behind the wanted byte gets there about as soon as a new one would. */
const NEAR = { ms: 200, leastBytes: 16 * KiB };
/** How long one reader is served while another waits, and other downloads give way after a seek. */
const TURN_MS = 2500;

/** Fetches the file in order from where it is being read. Without a reader it does nothing. */
export class ReadAhead {
  readonly #context: Context;
  readonly #pool: ConnectionPool;
  readonly #history = new RateHistory(RATE_MS);
  readonly #turns = new WeakMap<Reader, number>();
  /** Lent for the present reader. */
  #leases = new WeakSet<Lease>();
  #reader: Reader | undefined;
  #isShort = false;
  #hasPriority = false;
  #rate = 0;
  #setupMs = 0;
  #connections = 1;
  #takesNewRequests: boolean;

  /** `isResumed`: the link has already answered in this run, so it is not one that works only once. */
  constructor(context: Context, pool: ConnectionPool, isResumed: boolean) {
    this.#context = context;
    this.#pool = pool;
    this.#takesNewRequests = isResumed;
  }

  /** The first byte that the reader will miss. */
  get wanted(): number | undefined {
    return this.#reader && this.#pool.ledger.firstMissing(this.#reader.position);
  }

  /** The connection that brings the wanted byte, now or in a moment. */
  get serving(): Connection | undefined {
    const { wanted } = this;
    if (wanted === undefined) return undefined;
    const near = Math.max(NEAR.leastBytes, this.#bytesIn(NEAR.ms + this.#setupMs) / this.#connections);
    return [...this.#pool.all].find(
      ({ lease }) => lease.position <= wanted && wanted < lease.end && wanted - lease.position <= near,
    );
  }

  /** A link may work only once, so its one reply is kept until a request beside it has been answered. */
  get needsExtraConnection(): boolean {
    return this.#isShort && !this.#mayDrop && this.wanted !== undefined && !this.serving;
  }

  /** Whether another download's reader needs the network, and this one can close its connections meanwhile. */
  get mustGiveWay(): boolean {
    return this.#context.engine.seekPriority.holds(this.#context.owner) && !this.#isShort && this.#mayDrop;
  }

  get #mayDrop(): boolean {
    const { primary } = this.#pool.mirrors;
    return !primary.takesNoRequests && (primary.isDependable || this.#takesNewRequests);
  }

  /** A server that turns a connection away as one too many would take it in the place of an old one. */
  failed({ answeredAt }: Connection, error: unknown): void {
    if (answeredAt === undefined && error instanceof RetryableError && error.kind === 'busy')
      this.#takesNewRequests = true;
  }

  /** Drops the connections that are in the reader's way, and returns whether there were any. */
  review(now: number, connections: number, setupMs: number): boolean {
    const pool = this.#pool;
    this.#history.add(now, pool.ledger.receivedBytes);
    const readers = pool.mirrors.primary.takesNoRequests ? [] : this.#context.readers.list();
    const newcomers = readers.filter((reader) => !this.#turns.has(reader));
    const isNewTurn = this.#chooseReader(readers, now);
    const [reader, wanted] = [this.#reader, this.wanted];
    // Only for a seek, or a reader that keeps asking would hold the other downloads up for ever.
    if (isNewTurn && reader)
      this.#hasPriority = newcomers.includes(reader) && wanted === reader.position && !this.serving;
    this.#isShort = false;
    if (!reader || wanted === undefined) return false;
    this.#rate = Math.min(this.#history.rate(now - RATE_MS), this.#context.throttle.rate);
    this.#setupMs = setupMs;
    this.#connections = connections;
    this.#isShort = wanted - reader.position < Math.max(LEAD.leastBytes, this.#bytesIn(LEAD.ms));
    if (!this.#isShort) return false;

    if (this.#hasPriority && now - (this.#turns.get(reader) ?? now) < TURN_MS)
      this.#context.engine.seekPriority.claim(this.#context.owner);
    return this.#mayDrop && this.#makeWay(isNewTurn);
  }

  /** The next bytes after the reader's that no connection is about to bring. */
  lend(): Lease | undefined {
    const { wanted } = this;
    if (!this.#reader || wanted === undefined) return undefined;
    const { ledger } = this.#pool;
    const lease = ledger.lendFrom(this.#nextStart(wanted));
    if (!lease) return undefined;
    // Pieces grow with the lead, so that a reader who is far behind costs few requests.
    const piece = Math.max(this.#pieceBytes, Math.ceil((lease.start - this.#reader.position) / this.#connections));
    if (this.#connections > 1) ledger.shorten(lease, piece);
    this.#leases.add(lease);
    return lease;
  }

  /** Past the pieces that are under way, and into a long request only after its own first piece. */
  #nextStart(wanted: number): number {
    const { serving } = this;
    if (!serving) return wanted;
    let start = wanted;
    const inOrder = [...this.#pool.all].map(({ lease }) => lease).sort((a, b) => a.position - b.position);
    for (const lease of inOrder) {
      if (lease.end <= start || (lease.position > start && lease !== serving.lease)) continue;
      const kept = Math.max(this.#pieceBytes, start - (this.#reader?.position ?? start));
      const isLong = !lease.rival && lease.end - start > 2 * kept;
      if (isLong) return start + kept;
      start = this.#pool.ledger.firstMissing(lease.end) ?? this.#pool.ledger.size;
    }
    return start;
  }

  /** The newest reader comes first, since it is a seek. Readers that all wait then take turns. */
  #chooseReader(readers: Reader[], now: number): boolean {
    const needy = readers.filter(({ position }) => this.#pool.ledger.firstMissing(position) !== undefined);
    const turnOf = (reader: Reader): number => this.#turns.get(reader) ?? Number.NEGATIVE_INFINITY;
    const current = needy.find((reader) => reader === this.#reader);
    const waiting = needy.filter((reader) => reader.isWaiting && reader !== current);
    const isTurnOver = !current || now - turnOf(current) > TURN_MS + this.#setupMs;
    const next =
      waiting.findLast((reader) => !this.#turns.has(reader)) ??
      (isTurnOver ? waiting.sort((a, b) => turnOf(a) - turnOf(b))[0] : undefined) ??
      current ??
      needy.at(-1);
    this.#reader = next;
    if (!next || next === current) return false;
    this.#turns.set(next, now);
    this.#leases = new WeakSet();
    return true;
  }

  #makeWay(isNewTurn: boolean): boolean {
    const pool = this.#pool;
    const { serving } = this;
    const before = pool.size;
    for (const connection of pool.all) {
      const { role, lease } = connection;
      // A segment has been paid for under the speed limit, and a trial is short too.
      const isBrief = role === 'segment' || (role === 'trial' && !isNewTurn);
      const isRacing = lease.rival !== undefined && lease.rival === serving?.lease;
      if (connection !== serving && !isBrief && !isRacing && !this.#leases.has(lease)) pool.drop(connection);
    }
    if (!serving && pool.size >= this.#connections && !this.#context.throttle.isPaced)
      pool.drop([...pool.all].sort((a, b) => b.lease.position - a.lease.position)[0]);
    if (pool.size < before) trace(() => `Byte ${this.wanted} is about to be read, so other connections give way.`);
    return pool.size < before;
  }

  get #pieceBytes(): number {
    const bytes = this.#bytesIn(Math.max(PIECE.ms, 2 * this.#setupMs)) / this.#connections;
    return Math.ceil(Math.max(PIECE.leastBytes, bytes));
  }

  #bytesIn(ms: number): number {
    return (this.#rate * ms) / 1000;
  }
}
