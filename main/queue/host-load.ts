import type { Run } from './run.ts';

/** What one host's running downloads are doing. */
export interface HostLoad {
  /** Those that use or want a connection. */
  connecting: number;
  stalled: number;
  listing: number;
  /** Small files that run without a slot. */
  extras: number;
  hasTrial: boolean;
}

export interface Load {
  hosts: Map<string, HostLoad>;
  slotsTaken: number;
  extras: number;
  connecting: number;
  /** Listings, and fetched files that wait for the disk. */
  withoutConnection: number;
  /** Hosts that have stalled downloads for want of any answer. */
  unreachableHosts: number;
}

export function measureLoad(runs: Iterable<Run>, trials: ReadonlySet<Run>): Load {
  const load = { hosts: new Map<string, HostLoad>(), slotsTaken: 0, extras: 0, connecting: 0, withoutConnection: 0 };
  const unreachable = new Set<string>();
  for (const run of runs) {
    const { phase, waitingFor } = run;
    const host = load.hosts.get(run.host) ?? { connecting: 0, stalled: 0, listing: 0, extras: 0, hasTrial: false };
    load.hosts.set(run.host, host);
    if (phase === 'listing') host.listing++;
    if (phase === 'finishing' || phase === 'listing') {
      load.withoutConnection++;
      continue;
    }
    load.connecting++;
    host.connecting++;
    if (phase === 'stalled') {
      host.stalled++;
      if (waitingFor?.code === 'network' || waitingFor?.code === 'proxy') unreachable.add(run.host);
    } else if (trials.has(run)) host.hasTrial = true;
    else if (run.needsSlot) load.slotsTaken++;
    else {
      host.extras++;
      load.extras++;
    }
  }
  return { ...load, unreachableHosts: unreachable.size };
}
