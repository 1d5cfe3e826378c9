import { type ReactNode, useEffect } from 'react';
import { plainText } from '../../common/format.ts';
import { msg } from '../../common/message.ts';
import { ask } from '../page-commands.ts';
import { type Note, recall } from '../session.ts';
import { text } from '../text.ts';
import { Button } from '../ui/controls.tsx';
import { useStored } from '../ui/hooks.ts';

const readNotes = (): Promise<Note[] | undefined> => recall('notes');

export function Notes(): ReactNode {
  const notes = useStored(readNotes) ?? [];
  const hasUnread = notes.some(({ isRead }) => !isRead);
  useEffect(() => {
    if (hasUnread) void ask('markNotesRead', null);
  }, [hasUnread]);
  if (notes.length === 0) return null;
  return (
    <section id="notes">
      <div className="line">
        <h2 className="grow">{text(msg`Left to the browser`)}</h2>
        <Button label={msg`Clear`} variant="quiet" onClick={() => ask('clearNotes', null)} />
      </div>
      <ul>
        {notes.map(({ id, name, reason }) => (
          <li key={id}>
            {name && <p className="name truncate">{plainText(name)}</p>}
            <p className="muted prose">{text(reason)}</p>
          </li>
        ))}
      </ul>
    </section>
  );
}
