import type { ConnectionView } from '../../../../common/downloads.ts';
import type { PartFile } from '../../disk/part-file.ts';
import type { Slot } from '../../limits/host-gate.ts';
import type { Context } from '../context.ts';
import type { Lease } from '../ledger/ledger.ts';
import { Ledger } from '../ledger/ledger.ts';
import { Connection } from './connection.ts';
import type { Mirror } from './mirror.ts';
import type { Primary } from './mirror-set.ts';
import { MirrorSet } from './mirror-set.ts';

const SHOWN_RATE_MS = 2000;
/** One shared reason, because the default builds a stack trace for every abort. */
export const DROPPED = new Error('The connection is no longer needed');

/** A transfer's open connections, each with its slot at the host and its lease on the file's bytes. */
export class ConnectionPool {
  readonly all = new Set<Connection>();
  readonly ledger: Ledger;
  readonly mirrors: MirrorSet;

  constructor(context: Context, part: PartFile, primary: Primary) {
    const size = part.facts.identity.size ?? Number.POSITIVE_INFINITY;
    const revoked = (lease: Lease): void => this.drop([...this.all].find((one) => one.lease === lease));
    this.ledger = new Ledger(size, part.writer.written.list(), revoked);
    this.mirrors = new MirrorSet(context, primary, part.facts, this.all);
  }

  get size(): number {
    return this.all.size;
  }

  answered(): Connection[] {
    return [...this.all].filter(({ answeredAt }) => answeredAt !== undefined);
  }

  add(mirror: Mirror, lease: Lease, slot: Slot, now: number): Connection {
    const connection = new Connection(mirror, lease, slot, now);
    this.all.add(connection);
    return connection;
  }

  /** Lends the last bytes of the longest lease, whose connection then runs on undisturbed for as long as can be. */
  lendTail(bytes: number): Lease | undefined {
    const [longest] = [...this.all].filter(({ lease }) => !lease.rival).sort((a, b) => b.remaining - a.remaining);
    return longest && longest.remaining > 2 * bytes
      ? this.ledger.split(longest.lease, longest.lease.end - bytes)
      : undefined;
  }

  drop(connection: Connection | undefined): void {
    if (!connection || !this.all.delete(connection)) return;
    const { lease, slot, stop } = connection;
    this.ledger.release(lease);
    slot.gate.release(slot);
    stop.abort(DROPPED);
    // The back-off was for opening extra connections. This was the last one, so reconnect at once.
    if (this.all.size === 0 && lease.position > lease.start) this.mirrors.endBackoff();
  }

  views(now: number): ConnectionView[] {
    return this.answered().map((connection) => {
      const { position, end } = connection.lease;
      return {
        host: connection.mirror.endpoint.location.host,
        position,
        end: Number.isFinite(end) ? end : position,
        speed: Math.round(connection.rate(now, SHOWN_RATE_MS)),
      };
    });
  }
}
