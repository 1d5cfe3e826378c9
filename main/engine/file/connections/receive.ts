import { MiB } from '../../../../common/limits.ts';
import { msg } from '../../../../common/message.ts';
import type { Clock } from '../../../net/clock.ts';
import { RetryableError } from '../../../net/retry/retryable-error.ts';
import type { Writer } from '../../disk/writer.ts';
import type { Throttle } from '../../limits/throttle.ts';
import type { CheckedResponse } from '../../transports/transport.ts';
import type { Ledger } from '../ledger/ledger.ts';
import type { PieceBoundaries } from '../version/piece-boundaries.ts';
import type { Connection } from './connection.ts';

/** When pacing ends a long request, the bytes held here are used, and those in the system's buffers are lost. */
const PACED_READ_AHEAD = MiB;

export interface Sink {
  ledger: Ledger;
  writer: Writer;
  boundaries: PieceBoundaries;
  throttle: Throttle;
  clock: Clock;
  /** Before the bytes are written, so that no checkpoint claims them as proven. */
  markUnproven(start: number, end: number): void;
  /** Something to wait for while the disk is behind, or another download has a reader to serve. */
  backlog(): Promise<void> | undefined;
}

/** Moves a checked reply's bytes into the file, until its lease or the reply ends. */
export async function receive(
  connection: Connection,
  { body, extent }: CheckedResponse,
  sink: Sink,
  isProven: boolean,
): Promise<void> {
  const { lease, mirror, stop } = connection;
  const { ledger, writer, boundaries, throttle, clock } = sink;
  // A paced download asks for each segment, unless this response may be the last that the link gives.
  const mayRunOn = (): boolean => !throttle.isPaced || !mirror.isDependable;
  const wantsMore = (): boolean =>
    lease.position < extent.end &&
    (lease.position < lease.end || (mayRunOn() && ledger.extend(lease, extent.end, mirror.takesNoRequests)));
  connection.stopReceiving = () => extent.start + connection.bytes + body.stopReceiving();

  let offset = extent.start;
  let writtenUntil: number | undefined;
  while (wantsMore()) {
    if (throttle.isPaced) body.readAhead = PACED_READ_AHEAD;
    connection.waitingSince = clock.now();
    let chunk = await body.next();
    if (!chunk) {
      if (extent.end !== Number.POSITIVE_INFINITY)
        throw new RetryableError('network', 'network', msg`${mirror.endpoint.location.host} ended its reply early.`);
      ledger.endAt(lease.position);
      return;
    }
    connection.delivered(chunk.length, clock.now());
    const skipped = Math.min(chunk.length, lease.position - offset);
    offset += chunk.length;
    chunk = chunk.subarray(skipped);
    while (chunk.length > 0 && wantsMore()) {
      const allowed =
        throttle.isSet && connection.role !== 'segment'
          ? await throttle.grant(Math.min(chunk.length, connection.remaining))
          : chunk.length;
      stop.signal.throwIfAborted();
      // The lease may have been split meanwhile.
      const length = Math.min(allowed, connection.remaining);
      const at = lease.position;
      for (const [start, end] of ledger.advance(lease, length)) {
        if (start !== writtenUntil) boundaries.add(start);
        if (!isProven) sink.markUnproven(start, end);
        writer.write(start, chunk.subarray(start - at, end - at));
        writtenUntil = end;
      }
      chunk = chunk.subarray(length);
    }
    const backlog = sink.backlog();
    if (backlog) await backlog;
  }
  if (lease.position === extent.size) ledger.endAt(extent.size);
  if (lease.position === extent.end) await body.finish();
}
