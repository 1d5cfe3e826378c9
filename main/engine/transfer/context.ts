import type { Engine } from '../engine.ts';
import type { Endpoint } from '../http/endpoint.ts';
import type { Tenant } from '../sharing/host-gate.ts';
import type { Throttle } from '../sharing/throttle.ts';
import type { Patience, RetryPolicy } from './patience.ts';

/** What the steps of one download share. */
export interface Context {
  engine: Engine;
  /** The user's own link. It alone says which version of the file is the right one. */
  link: Endpoint;
  mirrors: Endpoint[];
  tenant: Tenant;
  throttle: Throttle;
  patience: Patience;
  signal: AbortSignal;
  note(text: string): void;
}

/** Whom to ask, and for how long. */
export interface Target {
  endpoint: Endpoint;
  retries: RetryPolicy;
}

/** Shows the download as waiting for a server that is slow to answer. */
export function noteSlowAnswer({ patience }: Context, endpoint: Endpoint): void {
  patience.wait({ code: 'network', message: `${new URL(endpoint.origin).host} has not answered yet. Still waiting.` });
}
