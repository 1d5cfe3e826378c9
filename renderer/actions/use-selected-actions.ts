import type { Status } from '../../common/downloads.ts';
import { useClient } from '../bridge/client.ts';
import { selectedIds } from '../state/select.ts';
import { useSelection } from '../state/selection-store.ts';
import { useService } from '../state/service-store.ts';
import { type RowAction, targetsOf } from './row-actions.ts';

export function useSelectedActions(): { ids: string[]; isOffered(action: RowAction): boolean } {
  const client = useClient();
  useSelection((state) => state.selected);
  // New counts are the sign that some row changed status.
  useService((state) => state.counts);
  const { rows } = useService.getState();
  const ids = selectedIds();
  const statuses = [...new Set(ids.map((id) => rows.get(id)?.status))].filter((status): status is Status => !!status);
  const hasFiles = ids.some((id) => !rows.get(id)?.group);
  return {
    ids,
    isOffered: (action) =>
      client.has(action.command) &&
      !(action.isForOne && ids.length > 1) &&
      (hasFiles || !action.isForFiles) &&
      statuses.some(action.applies) &&
      (!action.suits || targetsOf(client, action, ids).length > 0),
  };
}
