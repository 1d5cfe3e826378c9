import type { Engine } from '../engine.ts';
import type { Endpoint } from '../http/endpoint.ts';
import type { Tenant } from '../sharing/host-gate.ts';
import type { Throttle } from '../sharing/throttle.ts';
import type { Patience } from './patience.ts';

/** What the steps of one download share. */
export interface Context {
  engine: Engine;
  /** The link and its mirrors. The one that last answered leads. */
  endpoints: Endpoint[];
  tenant: Tenant;
  throttle: Throttle;
  patience: Patience;
  signal: AbortSignal;
  note(text: string): void;
}
