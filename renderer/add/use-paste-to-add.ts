import { useEffect } from 'react';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { addTransfer, belongsToField } from './add-lists.ts';

export function usePasteToAdd(): void {
  const client = useClient();
  useEffect(() => {
    const onPaste = (event: ClipboardEvent): void => {
      if (!event.clipboardData || belongsToField(event, event.clipboardData)) return;
      event.preventDefault();
      void addTransfer(client, event.clipboardData, t`Pasted links`);
    };
    window.addEventListener('paste', onPaste);
    return () => window.removeEventListener('paste', onPaste);
  }, [client]);
}
