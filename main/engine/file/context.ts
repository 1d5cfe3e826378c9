import { type Message, msg } from '../../../common/message.ts';
import type { RetryTracker } from '../../net/retry/retry-tracker.ts';
import type { RetryPolicy } from '../../net/retry/with-retries.ts';
import type { Engine } from '../engine.ts';
import type { SlotOwner } from '../limits/host-gate.ts';
import type { Throttle } from '../limits/throttle.ts';
import type { Readers } from '../readers.ts';
import type { Endpoint } from '../transports/endpoint.ts';
import type { Vetting } from './vetting.ts';

/** What the steps of one download share. */
export interface Context {
  vetting?: Vetting;
  engine: Engine;
  /** The user's own link. It alone says which version of the file is the right one. */
  link: Endpoint;
  mirrors: Endpoint[];
  owner: SlotOwner;
  throttle: Throttle;
  readers: Readers;
  retries: RetryTracker;
  signal: AbortSignal;
  note(text: Message): void;
}

/** Whom to ask, and for how long. */
export interface Target {
  endpoint: Endpoint;
  policy: RetryPolicy;
}

/** Shows the download as waiting for a server that is slow to answer. */
export function noteSlowAnswer({ retries }: Context, endpoint: Endpoint): void {
  retries.wait({ code: 'network', ...msg`${endpoint.location.host} has not answered yet. Still waiting.` });
}
