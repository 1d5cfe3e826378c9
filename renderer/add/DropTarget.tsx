import { ArrowDownToLine } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { flushSync } from 'react-dom';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { useDialog } from '../state/dialog-store.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { addTransfer, belongsToField } from './add-lists.ts';
import './add.css';

/** Makes the whole window accept drops, and shows that while something is held over it. */
export function DropTarget(): ReactNode {
  const client = useClient();
  const dialogOpen = useDialog((dialog) => dialog.kind !== 'none');
  const [hovering, setHovering] = useState(false);

  useEffect(() => {
    const listening = new AbortController();
    const on = <Type extends keyof WindowEventMap>(type: Type, listener: (event: WindowEventMap[Type]) => void): void =>
      window.addEventListener(type, listener, { signal: listening.signal });

    // Text selected in this window is for copying; dragging it must not add it.
    on('dragstart', (event) => event.preventDefault());
    const accept = (event: DragEvent): void => {
      if (!event.dataTransfer || belongsToField(event, event.dataTransfer)) return;
      event.preventDefault();
      // At once, so that the cover takes the drop. One on a row that is removed meanwhile would be lost.
      flushSync(() => setHovering(true));
    };
    on('dragenter', accept);
    on('dragover', accept);
    on('dragleave', (event) => event.relatedTarget === null && setHovering(false));
    on('drop', (event) => {
      setHovering(false);
      if (!event.dataTransfer || belongsToField(event, event.dataTransfer)) return;
      event.preventDefault();
      void addTransfer(client, event.dataTransfer, t`Dropped links`);
    });
    return () => listening.abort();
  }, [client]);

  if (!hovering || dialogOpen) return null;
  return (
    <div className="drop-target">
      <Placeholder
        icon={ArrowDownToLine}
        title={t`Drop to download`}
        text={t`Links, text with links in it, or a list file.`}
      />
    </div>
  );
}
