import type { Fault } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import type { Identity } from '../policy/identity.ts';
import { backoffMs } from '../policy/retry.ts';

const LONGEST_REST_MS = 8000;

/** An endpoint during a transfer: which version it serves, and how its new connections have fared. */
export class Lane {
  readonly endpoint: Endpoint;
  readonly identity: Identity;
  /** Bytes a second on one of its connections, when last seen. */
  rate: number | undefined;
  readyAt = Number.NEGATIVE_INFINITY;
  failures = 0;
  #answers = 0;
  #failedAt = Number.NEGATIVE_INFINITY;
  #lastFault: Fault | undefined;

  constructor(endpoint: Endpoint, identity: Identity) {
    this.endpoint = endpoint;
    this.identity = identity;
  }

  /** A reply that is flowing may then be the last that the link gives. */
  get takesNoRequests(): boolean {
    const kind = this.#lastFault?.kind;
    return this.failures > 1 && (kind === 'denied' || kind === 'page' || kind === 'no-ranges');
  }

  /** Whether a dropped connection can be counted on to come back. A link may work only once. */
  get isDependable(): boolean {
    return this.#answers > 1 && !this.takesNoRequests;
  }

  succeeded(): void {
    this.#answers++;
    this.failures = 0;
    this.readyAt = Number.NEGATIVE_INFINITY;
  }

  /** Requests that were sent together fail together, and count once. */
  failed(fault: Fault, askedAt: number, now: number): void {
    this.#lastFault = fault;
    if (askedAt < this.#failedAt) return;
    this.#failedAt = now;
    // The first failure is often one bad connection, which a new one mends at once.
    this.readyAt = this.failures++ === 0 ? now : now + backoffMs(this.failures - 1, LONGEST_REST_MS);
  }
}
