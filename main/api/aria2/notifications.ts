import { type DownloadView, hasEnded } from '../../../common/downloads.ts';
import type { ApiContext } from '../context.ts';
import { STATES } from './status.ts';

export const NOTIFICATIONS: Record<string, string> = {
  active: 'aria2.onDownloadStart',
  paused: 'aria2.onDownloadPause',
  removed: 'aria2.onDownloadStop',
  complete: 'aria2.onDownloadComplete',
  error: 'aria2.onDownloadError',
};

/** Turns batches of changes into aria2's notifications. Returns the function that stops it. */
export function notifyOfChanges({ subscribe }: ApiContext, send: (message: string) => void): () => void {
  const since = Date.now();
  const states = new Map<string, string>();

  function statesEntered({ id, status, finishedAt, group }: DownloadView): string[] {
    const [before, state] = [states.get(id), STATES[status]];
    states.set(id, state);
    if (group || before === state || (hasEnded(status) && (finishedAt ?? 0) < since)) return [];
    if (state === 'paused') return before === 'active' ? [state] : [];
    // A small file may start and end between two batches.
    return before !== 'active' && (state === 'complete' || state === 'error') ? ['active', state] : [state];
  }

  return subscribe((event) => {
    if (event.type !== 'changes') return;
    for (const id of event.payload.removed) states.delete(id);
    for (const view of event.payload.changed) {
      for (const method of statesEntered(view).flatMap((state) => NOTIFICATIONS[state] ?? [])) {
        send(JSON.stringify({ jsonrpc: '2.0', method, params: [{ gid: view.id }] }));
      }
    }
  });
}
