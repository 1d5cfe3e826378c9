import type { Connection } from './connection.ts';
import { bytesToLeave, type ConnectionEstimate, isLagging, quantile, timeLeftMs } from './work-stealing.ts';

const SHORTEST_WINDOW_MS = 100;
const SHORTEST_BURST_MS = 40;
const LONGEST_WINDOW_MS = 8000;
/** A new TCP connection needs a few round trips to reach its speed. */
const SETUPS_A_WINDOW = 2.5;
const SHORTEST_JUDGEMENT_MS = 250;
/** Connections that share a slow link take turns, so each is judged over the time that a good one needs for this. */
const TELLING_BYTES = 64 * 1024;
/** Before any rate is known only the proportions matter, and they are even. */
const ASSUMED_RATE = 256 * 1024;
const FULL_LINK_RELUCTANCE = 4;
const REMEMBERED = 16;

function remember(latest: number[], value: number): void {
  if (latest.push(value) > REMEMBERED) latest.shift();
}

/** Judges a transfer's connections against each other: who is slow, and whom an idle one should help. */
export class ConnectionRates {
  readonly #connections: ReadonlySet<Connection>;
  readonly #setups: number[] = [];
  /** Of connections that ended. The fast ones end first, and the slow must not be left to compare with each other. */
  readonly #pastRates: number[] = [];
  /** The same with those that ended too soon to be measured, at the least that their rate can have been. */
  readonly #pastLeastRates: number[] = [];
  #replacements = 0;
  #setupMs = 0;
  /** That of a new socket. Later requests often find one open, but a replacement would not. */
  #firstSetupMs: number | undefined;
  #gapMs = 0;
  #windowMs = SHORTEST_WINDOW_MS;
  #goodRate: number | undefined;

  constructor(connections: ReadonlySet<Connection>) {
    this.#connections = connections;
  }

  get setupMs(): number {
    return this.#setupMs;
  }

  /** Long enough to hold one of the sender's bursts. A setup takes at least two round trips. */
  get burstMs(): number {
    return Math.max(SHORTEST_BURST_MS, this.#setupMs / 2, 1.5 * this.#gapMs);
  }

  get windowMs(): number {
    return this.#windowMs;
  }

  noteSetup(ms: number): void {
    this.#firstSetupMs ??= ms;
    remember(this.#setups, ms);
    this.#setupMs = quantile(this.#setups, 0.5) ?? ms;
  }

  noteEnded(connection: Connection, now: number): void {
    const { bytes, askedAt } = connection;
    if (bytes === 0) return;
    const rate = this.rateOf(connection, now);
    if (rate !== undefined) remember(this.#pastRates, rate);
    remember(this.#pastLeastRates, rate ?? (bytes / Math.max(now - askedAt, this.#windowMs / 2)) * 1000);
  }

  update(now: number): void {
    const all = [...this.#connections];
    for (const connection of all) connection.record(now);
    const gaps = all.filter(({ bytes }) => bytes > 0).map(({ longestGapMs }) => longestGapMs);
    this.#gapMs = quantile(gaps, 0.5) ?? 0;
    const setupMs = Math.max(this.#setupMs, (this.#firstSetupMs ?? 0) / 2);
    this.#windowMs = Math.min(
      LONGEST_WINDOW_MS,
      Math.max(SHORTEST_WINDOW_MS, SETUPS_A_WINDOW * setupMs, 3 * this.#gapMs),
    );
    const rates = all.filter((one) => this.#isMeasured(one, now)).map((one) => one.rate(now, this.#windowMs));
    const usual = Math.max(...[rates, this.#pastRates, this.#pastLeastRates].map((some) => quantile(some, 0.75) ?? 0));
    this.#goodRate = usual || this.#goodRate;
  }

  /** The connection that an idle one should take from, and how many bytes it keeps; 0 for a race. */
  victim(now: number): { victim: Connection; kept: number } | undefined {
    const candidates = [...this.#connections]
      .filter(({ lease, remaining }) => !lease.rival && remaining > 0)
      .map((victim) => ({ victim, estimate: this.#estimate(victim, now) }))
      .sort((a, b) => timeLeftMs(b.estimate) - timeLeftMs(a.estimate) || 0);
    for (const { victim, estimate } of candidates) {
      const kept = bytesToLeave(estimate, this.#fresh());
      if (kept !== undefined) return { victim, kept };
    }
    return undefined;
  }

  /** Connections that a new one would beat by far. On a full link it would only take from the others. */
  laggards(now: number, isLinkFull = false): Connection[] {
    if (this.#goodRate === undefined) return [];
    // Where replacing does not cure it, the network itself is uneven, and each judgement takes longer.
    const reluctance = 1 + Math.floor(this.#replacements / (4 * this.#connections.size + 16));
    const tellingMs = Math.min(LONGEST_WINDOW_MS, (TELLING_BYTES / this.#goodRate) * 1000);
    const leastSpanMs = Math.max(SHORTEST_JUDGEMENT_MS, this.#windowMs) * reluctance;
    const spanMs = Math.max(leastSpanMs, tellingMs * reluctance) * (isLinkFull ? FULL_LINK_RELUCTANCE : 1);
    const slow = [...this.#connections].filter((connection) => {
      const { answeredAt, askedAt, remaining } = connection;
      if (answeredAt === undefined) return now - askedAt > Math.max(4 * leastSpanMs, 3 * this.#setupMs);
      if (now - answeredAt < spanMs) return false;
      return isLagging({ remaining, rate: connection.rate(now, spanMs), delayMs: 0 }, this.#fresh());
    });
    // A race settles itself, unless both in it are slow.
    const found = slow.filter(
      ({ lease: { rival }, answeredAt }) =>
        !rival || answeredAt === undefined || slow.some(({ lease }) => lease === rival),
    );
    this.#replacements += found.length;
    for (const laggard of found) this.noteEnded(laggard, now);
    return found;
  }

  /** The slowest, and of equals the newest. */
  leastUseful(now: number, among: Iterable<Connection> = this.#connections): Connection | undefined {
    const rateOf = (one: Connection): number => (one.answeredAt === undefined ? -1 : one.rate(now, this.#windowMs));
    return [...among].reverse().sort((a, b) => rateOf(a) - rateOf(b))[0];
  }

  /** Its rate, once it has run long enough to have one. */
  rateOf(connection: Connection, now: number): number | undefined {
    return this.#isMeasured(connection, now) ? connection.rate(now, this.#windowMs) : undefined;
  }

  #isMeasured({ answeredAt }: Connection, now: number): boolean {
    return answeredAt !== undefined && now - answeredAt >= this.#windowMs / 2;
  }

  #fresh(): Omit<ConnectionEstimate, 'remaining'> {
    return { rate: this.#goodRate ?? ASSUMED_RATE, delayMs: this.#setupMs };
  }

  #estimate(connection: Connection, now: number): ConnectionEstimate {
    const { remaining, answeredAt, askedAt } = connection;
    const fresh = this.#fresh();
    if (answeredAt !== undefined) return { remaining, rate: this.rateOf(connection, now) ?? fresh.rate, delayMs: 0 };
    const isOverdue = now - askedAt > Math.max(SHORTEST_JUDGEMENT_MS, this.#windowMs);
    return { remaining, rate: isOverdue ? 0 : fresh.rate, delayMs: Math.max(0, askedAt + this.#setupMs - now) };
  }
}
