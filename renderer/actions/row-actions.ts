import {
  ArrowDownToLine,
  ArrowUpToLine,
  CircleMinus,
  Copy,
  CopyPlus,
  FileOutput,
  FolderOpen,
  Globe,
  HardDriveDownload,
  Link2,
  type LucideIcon,
  PanelRight,
  Pause,
  Play,
  RotateCw,
  SquareArrowOutUpRight,
  Trash2,
  X,
  Zap,
} from 'lucide-react';
import type { CommandName } from '../../common/contract.ts';
import {
  canCancel,
  canPause,
  canResume,
  canRetry,
  type DownloadView,
  hasEnded,
  isRunning,
  type Status,
} from '../../common/downloads.ts';
import type { Client } from '../bridge/client.ts';
import { confirm, type Question } from '../confirm/confirm-store.ts';
import { count, t, tAs } from '../language/t.ts';
import { showToast } from '../messages/toast-store.ts';
import { openDialog } from '../state/dialog-store.ts';
import { moveFocusOff } from '../state/select.ts';
import { setDetailsOpen } from '../state/selection-store.ts';
import { useService } from '../state/service-store.ts';
import { exportLinks } from './export-links.ts';
import { filesOf, trash, withoutCovered } from './folders.ts';
import { beforeCancel, beforePause, beforeRemove, beforeTrash } from './questions.ts';
import { moveInQueue, type Step, showsQueueOrder } from './reorder.ts';

type Some = [DownloadView, ...DownloadView[]];

export interface RowAction {
  label: string;
  icon: LucideIcon;
  /** The action is hidden where the bridge lacks this command. */
  command: CommandName;
  isForOne?: boolean;
  /** Makes no sense for a folder. */
  isForFiles?: boolean;
  applies(status: Status): boolean;
  /** Where the status is not enough to tell. */
  suits?(download: DownloadView): boolean;
  question?(downloads: DownloadView[]): Question | null;
  send(client: Client, downloads: Some): unknown;
}

type Sender = Pick<RowAction, 'command' | 'isForOne' | 'send'>;

const always = (): boolean => true;
const isCompleted = (status: Status): boolean => status === 'completed';
const isStopped = (status: Status): boolean => !isRunning(status) && !isCompleted(status);
const needsNoChoice = ({ offer }: DownloadView): boolean => offer === undefined;
const idsOf = (downloads: DownloadView[]): string[] => downloads.map(({ id }) => id);

const toList = (command: 'pause' | 'resume' | 'retry' | 'cancel' | 'startNow' | 'downloadAgain'): Sender => ({
  command,
  send: (client, downloads) => client.run(command, { ids: idsOf(downloads) }),
});
function remove(client: Client, downloads: DownloadView[]): unknown {
  moveFocusOff(idsOf([...downloads, ...filesOf(downloads)]));
  return client.run('remove', { ids: idsOf(downloads) });
}
const toFile = (command: 'openFile' | 'showInFolder' | 'saveToDevice'): Sender => ({
  command,
  isForOne: true,
  send: (client, [{ id }]) => client.run(command, { id }),
});

export const moveAction = (step: Step): RowAction => ({
  label: step === 'top' || step === 'up' ? t`Move to top` : t`Move to bottom`,
  icon: step === 'top' ? ArrowUpToLine : ArrowDownToLine,
  command: 'move',
  applies: (status) => !hasEnded(status) && showsQueueOrder(),
  send: (client, downloads) => moveInQueue(client, idsOf(downloads), step),
});

export const ACTIONS = {
  open: {
    label: tAs('verb')`Open`,
    icon: SquareArrowOutUpRight,
    applies: isCompleted,
    isForFiles: true,
    ...toFile('openFile'),
  },
  showInFolder: { label: t`Show in folder`, icon: FolderOpen, applies: isCompleted, ...toFile('showInFolder') },
  saveToDevice: {
    label: t`Save to this device`,
    icon: HardDriveDownload,
    applies: isCompleted,
    isForFiles: true,
    ...toFile('saveToDevice'),
  },
  startNow: { label: t`Start now`, icon: Zap, applies: isStopped, suits: needsNoChoice, ...toList('startNow') },
  pause: {
    label: t`Pause`,
    icon: Pause,
    applies: canPause,
    question: (downloads) => beforePause(filesOf(downloads).filter(({ status }) => canPause(status))),
    ...toList('pause'),
  },
  resume: { label: t`Resume`, icon: Play, applies: canResume, suits: needsNoChoice, ...toList('resume') },
  retry: { label: t`Retry`, icon: RotateCw, applies: canRetry, ...toList('retry') },
  again: { label: t`Download again`, icon: CopyPlus, applies: isCompleted, ...toList('downloadAgain') },
  cancel: {
    label: t`Cancel`,
    icon: X,
    applies: (status) => canCancel(status) && !hasEnded(status),
    question: beforeCancel,
    ...toList('cancel'),
  },
  remove: {
    label: t`Remove from list`,
    icon: CircleMinus,
    applies: always,
    question: beforeRemove,
    command: 'remove',
    send: remove,
  },
  trash: {
    label: t`Move to trash…`,
    icon: Trash2,
    applies: isCompleted,
    question: (downloads) => beforeTrash(filesOf(downloads)),
    command: 'trashFiles',
    send: trash,
  },
  toTop: moveAction('top'),
  toBottom: moveAction('bottom'),
  details: {
    label: t`Details`,
    icon: PanelRight,
    command: 'details',
    isForOne: true,
    applies: always,
    send: () => setDetailsOpen(true),
  },
  replaceLink: {
    label: t`Replace link…`,
    icon: Link2,
    command: 'replaceLink',
    isForFiles: true,
    isForOne: true,
    applies: (status) => status === 'paused' || status === 'failed',
    send: (_client, [{ id, name }]) => openDialog({ kind: 'replace-link', id, name }),
  },
  openPage: {
    label: t`Open the page`,
    icon: Globe,
    command: 'openPage',
    isForOne: true,
    applies: always,
    suits: ({ pageUrl }) => pageUrl !== undefined,
    send: (client, [{ id }]) => client.run('openPage', { id }),
  },
  copy: {
    label: t`Copy link`,
    icon: Copy,
    command: 'copyLinks',
    applies: always,
    async send(client, downloads) {
      const { ok } = await client.run('copyLinks', { ids: idsOf(downloads) });
      if (ok) showToast({ tone: 'success', text: t`Copied ${count(downloads.length, 'link')}.` });
    },
  },
  export: {
    label: t`Export…`,
    icon: FileOutput,
    command: 'saveLinks',
    applies: always,
    send: (client, downloads) => exportLinks(client, idsOf(downloads)),
  },
} satisfies Record<string, RowAction>;

const BUTTONS: RowAction[] = [
  ACTIONS.pause,
  ACTIONS.resume,
  ACTIONS.retry,
  ACTIONS.open,
  ACTIONS.saveToDevice,
  ACTIONS.cancel,
  ACTIONS.showInFolder,
  ACTIONS.remove,
];

/** The two that a row shows as buttons. The rest are in its menu. */
export const actionsFor = (client: Pick<Client, 'has'>, status: Status, isFolder = false): RowAction[] =>
  BUTTONS.filter(
    (action) => client.has(action.command) && action.applies(status) && !(isFolder && action.isForFiles),
  ).slice(0, 2);

/** Those of `ids` that the action would change. */
export function targetsOf(client: Client, action: RowAction, ids: string[]): DownloadView[] {
  if (!client.has(action.command) || (action.isForOne && ids.length > 1)) return [];
  const { rows } = useService.getState();
  const chosen = ids.flatMap((id) => rows.get(id) ?? []);
  const fits = (row: DownloadView): boolean =>
    action.applies(row.status) && !(row.group && action.isForFiles) && (action.suits?.(row) ?? true);
  return withoutCovered(chosen.filter(fits));
}

export async function perform(client: Client, action: RowAction, ids: string[]): Promise<void> {
  const targets = targetsOf(client, action, ids);
  if (targets.length === 0) return;
  const question = action.question?.(targets);
  if (!question || (await confirm(question))) await action.send(client, targets as Some);
}

/** Does the first of the actions that has something to change. */
export async function performFirst(client: Client, actions: RowAction[], ids: string[]): Promise<void> {
  const action = actions.find((candidate) => targetsOf(client, candidate, ids).length > 0);
  if (action) await perform(client, action, ids);
}
