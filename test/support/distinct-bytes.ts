import type { Request } from './reply.ts';

/** How much of a file these requests were sent, counting a byte that went out twice once. */
export function distinctBytes(requests: Request[]): number {
  const spans = requests.map(({ offset = 0, bytesSent }) => [offset, offset + bytesSent] as const);
  let total = 0;
  let reached = 0;
  for (const [start, end] of spans.sort(([a], [b]) => a - b)) {
    total += Math.max(0, end - Math.max(start, reached));
    reached = Math.max(reached, end);
  }
  return total;
}
