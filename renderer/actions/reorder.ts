import { hasEnded } from '../../common/downloads.ts';
import type { Client } from '../bridge/client.ts';
import { useFilter } from '../state/filter-store.ts';
import { useService } from '../state/service-store.ts';
import { visibleIds } from '../state/visible-store.ts';

export type Step = 'top' | 'up' | 'down' | 'bottom';

/** Under another sort, a move would change nothing that can be seen. */
export const showsQueueOrder = (): boolean => useFilter.getState().sort === 'queue';

export function isInQueue(id: string): boolean {
  const row = useService.getState().rows.get(id);
  return row !== undefined && !hasEnded(row.status);
}

/** Which rows these move among: a folder's files among each other, and the rest past whole folders. */
export function peersOf([first = '']: string[]): (id: string) => boolean {
  const { rows } = useService.getState();
  return (id) => isInQueue(id) && rows.get(id)?.groupId === rows.get(first)?.groupId;
}

/** Up and down pass one row of those shown. Top and bottom are those of the whole queue. */
export async function moveInQueue(client: Client, ids: string[], step: Step): Promise<void> {
  const moving = new Set(ids);
  const queue = (step === 'top' ? useService.getState().ids : visibleIds()).filter(peersOf(ids));
  const stays = (id: string): boolean => !moving.has(id);
  const above = queue.slice(
    0,
    queue.findIndex((id) => moving.has(id)),
  );
  const below = queue.slice(queue.findLastIndex((id) => moving.has(id)) + 1);
  const before = {
    top: queue.find(stays),
    up: above.at(-1) ?? queue.find(stays),
    down: below[1] ?? null,
    bottom: null,
  }[step];
  if (before !== undefined) await client.run('move', { ids, before });
}
