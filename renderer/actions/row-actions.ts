import { FolderOpen, type LucideIcon, Pause, Play, RotateCw, SquareArrowOutUpRight, Trash2, X } from 'lucide-react';
import {
  canCancel,
  canPause,
  canResume,
  canRetry,
  type DownloadView,
  hasEnded,
  type Status,
} from '../../common/downloads.ts';
import type { Client } from '../bridge/client.ts';
import { confirm, type Question } from '../confirm/confirm-store.ts';
import { beforeCancel, beforePause, beforeRemove } from './questions.ts';

export interface RowAction {
  label: string;
  icon: LucideIcon;
  /** Actions that replace each other share a slot, so keyboard focus survives the change. */
  slot: 'first' | 'second' | 'third';
  applies(status: Status): boolean;
  question?(download: DownloadView): Question | null;
  send(client: Client, id: string): Promise<unknown>;
}

const isCompleted = (status: Status): boolean => status === 'completed';
const toList =
  (name: 'pause' | 'resume' | 'retry' | 'cancel' | 'remove'): RowAction['send'] =>
  (client, id) =>
    client.run(name, { ids: [id] });
const toFile =
  (name: 'openFile' | 'showInFolder'): RowAction['send'] =>
  (client, id) =>
    client.run(name, { id });

const ROW_ACTIONS: RowAction[] = [
  { label: 'Pause', icon: Pause, slot: 'first', applies: canPause, question: beforePause, send: toList('pause') },
  { label: 'Resume', icon: Play, slot: 'first', applies: canResume, send: toList('resume') },
  { label: 'Retry', icon: RotateCw, slot: 'first', applies: canRetry, send: toList('retry') },
  { label: 'Open', icon: SquareArrowOutUpRight, slot: 'first', applies: isCompleted, send: toFile('openFile') },
  { label: 'Cancel', icon: X, slot: 'second', applies: canCancel, question: beforeCancel, send: toList('cancel') },
  { label: 'Show in folder', icon: FolderOpen, slot: 'second', applies: isCompleted, send: toFile('showInFolder') },
  { label: 'Remove', icon: Trash2, slot: 'third', applies: hasEnded, question: beforeRemove, send: toList('remove') },
];

export const actionsFor = (status: Status): RowAction[] => ROW_ACTIONS.filter((action) => action.applies(status));

export async function perform(client: Client, action: RowAction, download: DownloadView): Promise<void> {
  const question = action.question?.(download);
  if (!question || (await confirm(question))) await action.send(client, download.id);
}
