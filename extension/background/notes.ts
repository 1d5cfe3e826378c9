import { type Message, messageOf } from '../../common/message.ts';
import { type Note, revise } from '../session.ts';
import { showUnreadMark } from './badge.ts';

const MOST_NOTES = 5;

export async function reviseNotes(change: (notes: Note[]) => Note[]): Promise<void> {
  await revise('notes', (notes = []) => change(notes));
  await showUnreadMark();
}

/** Has the popup say why Sluice did not get a download. */
export function addNote(name: string, reason: Message, { isRead = false } = {}): Promise<void> {
  const note = { id: crypto.randomUUID(), name, reason: messageOf(reason), isRead };
  return reviseNotes((notes) => [note, ...notes].slice(0, MOST_NOTES));
}
