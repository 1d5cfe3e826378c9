import { dialog, type OpenDialogOptions, type SaveDialogOptions } from 'electron';
import type { MainWindow } from './main-window.ts';

export interface Question {
  message: string;
  detail: string;
  accept: string;
  decline: string;
}

/** Enter and Escape both decline, so that a stray key does no harm. */
export async function confirm({ current }: MainWindow, { accept, decline, ...text }: Question): Promise<boolean> {
  const buttons = [decline, accept];
  const options = {
    ...text,
    type: 'warning' as const,
    title: 'Sluice',
    buttons,
    defaultId: 0,
    cancelId: 0,
    noLink: true,
  };
  const { response } = await (current ? dialog.showMessageBox(current, options) : dialog.showMessageBox(options));
  return response === 1;
}

/** Null when the user cancels. */
export async function choosePath({ current }: MainWindow, options: OpenDialogOptions): Promise<string | null> {
  const { filePaths } = await (current ? dialog.showOpenDialog(current, options) : dialog.showOpenDialog(options));
  return filePaths[0] ?? null;
}

/** Null when the user cancels. */
export async function chooseNewPath({ current }: MainWindow, options: SaveDialogOptions): Promise<string | null> {
  const choice = await (current ? dialog.showSaveDialog(current, options) : dialog.showSaveDialog(options));
  return choice.canceled ? null : choice.filePath;
}
