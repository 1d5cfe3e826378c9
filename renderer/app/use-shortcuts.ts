import { useEffect } from 'react';
import { type Dialog, openDialog } from '../state/dialog-store.ts';

const DIALOG_KEYS: Record<string, Dialog> = { n: { kind: 'add' }, ',': { kind: 'settings' } };

export function useShortcuts(): void {
  useEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const dialog = (event.ctrlKey || event.metaKey) && !event.altKey && DIALOG_KEYS[event.key];
      if (!dialog) return;
      event.preventDefault();
      openDialog(dialog);
    };
    window.addEventListener('keydown', onKeyDown);
    return () => window.removeEventListener('keydown', onKeyDown);
  }, []);
}
