import { create } from 'zustand';
import type { BrowserOffer } from '../../common/contract.ts';
import type { DownloadView, OfferKind } from '../../common/downloads.ts';

export type Dialog =
  | { kind: 'none' | 'add' | 'shortcuts' | 'drive' | 'sign-in' }
  | { kind: 'site-sign-in' | 'certificate'; site: string; id: string }
  | { kind: 'host-key'; site: string; keyType: string; fingerprint: string }
  | { kind: 'settings'; startsAtLanguage?: boolean }
  | { kind: 'offer'; offer: BrowserOffer }
  | { kind: 'files'; download: DownloadView; offer: OfferKind }
  | { kind: 'video'; download: DownloadView }
  | { kind: 'player'; id: string }
  | { kind: 'replace-link' | 'archive-password'; id: string; name: string };

export const useDialog = create<Dialog>(() => ({ kind: 'none' }));

/** Does nothing while another is open, which may hold typed text. */
export function openDialog(dialog: Dialog): void {
  if (useDialog.getState().kind === 'none') useDialog.setState(dialog, true);
}

export const closeDialog = (): void => useDialog.setState({ kind: 'none' }, true);
