import type { BrowserOffer } from '../../common/contract.ts';
import { t } from '../language/t.ts';
import { dismissToast, showToast, type Toast } from '../messages/toast-store.ts';
import { useDialog } from '../state/dialog-store.ts';

const WAITING: Toast = { tone: 'warning', text: t`Close this dialog to see the links from your browser.` };

let stopWaiting: (() => void) | undefined;

/** Replaces an earlier offer, and waits for any other dialog, which may hold typed text. */
export function showBrowserOffer(offer: BrowserOffer): void {
  function showIfFree(): boolean {
    if (!['none', 'offer'].includes(useDialog.getState().kind)) return false;
    stopWaiting?.();
    dismissToast(WAITING);
    useDialog.setState({ kind: 'offer', offer }, true);
    return true;
  }
  stopWaiting?.();
  if (showIfFree()) return;
  stopWaiting = useDialog.subscribe(showIfFree);
  showToast(WAITING);
}
