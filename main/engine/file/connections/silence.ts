import type { Connection } from './connection.ts';
import type { ConnectionPool } from './connection-pool.ts';

/** Connections whose server has owed them a byte for longer than is usual there, oldest first. */
export const silentConnections = (pool: ConnectionPool, now: number, longestSilenceMs: number): Connection[] =>
  [...pool.all].filter((one) => one.silentMs(now) > one.mirror.silenceLimitMs(longestSilenceMs));

/** Those of `silent` for which a new connection can be counted on. The others stay, and a second request races them. */
export function replaceable(silent: Connection[], now: number, longestSilenceMs: number): Connection[] {
  return silent.filter((connection, index) => {
    const { mirror, answeredAt } = connection;
    const isSpare = answeredAt === undefined && index > 0;
    if (isSpare || mirror.isDependable || mirror.isFull) return true;
    // A link that works once and a server that allows one connection can refuse a second alike.
    return !mirror.takesNoRequests && connection.silentMs(now) >= longestSilenceMs / 2;
  });
}
