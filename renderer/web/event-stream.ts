import { API_ROOT } from '../../common/api-paths.ts';
import type { SluiceEvent } from '../../common/contract.ts';
import { request } from './request.ts';
import { useWeb } from './web-store.ts';

const TYPES = ['changes', 'settings', 'notices', 'accounts'] as const;
const RETRY_MS = 1000;

/** Follows the server's events through outages and restarts, until the login ends. */
export function followEvents(emit: (event: SluiceEvent) => void): void {
  const stream = new EventSource(`${API_ROOT}/events?snapshot=false`);
  for (const type of TYPES) stream.addEventListener(type, ({ data }) => emit({ type, payload: JSON.parse(data) }));
  stream.onopen = () => {
    emit({ type: 'reconnected', payload: null });
    useWeb.setState({ link: 'live' });
  };
  // The browser's own retry gives up at a proxy's error page, and does not tell an ended login from an outage.
  stream.onerror = async () => {
    stream.close();
    const outcome = await request('/settings');
    const isLoggedOut = !outcome.ok && outcome.error.code === 'unauthorized';
    useWeb.setState({ link: isLoggedOut ? 'logged-out' : 'lost' });
    if (!isLoggedOut) setTimeout(() => followEvents(emit), RETRY_MS);
  };
}
