// What the popup and the options ask of the background script, which has the one connection to Sluice.
import type { DownloadView } from '../common/downloads.ts';
import { type Outcome, unwrap } from '../common/errors.ts';
import type { Greeting } from '../common/extension.ts';
import type { StreamChoices, VideoQuality } from '../common/video.ts';
import type { Media } from './session.ts';
import type { Server } from './stored-options.ts';

export interface Status {
  state: 'running' | 'stopped';
  theme?: Extract<Greeting, { isRunning: true }>['theme'];
  downloads: DownloadView[];
  /** With those that did not fit in `downloads`. */
  total: number;
}

export interface PageCommands {
  status(input: null): Promise<Status>;
  control(input: { action: 'pause' | 'resume' | 'cancel'; id: string }): Promise<void>;
  openSluice(input: null): Promise<void>;
  checkServer(input: Server): Promise<void>;
  streamChoices(input: { tabId: number; media: Media }): Promise<StreamChoices>;
  saveMedia(input: { tabId: number; media: Media; quality?: VideoQuality }): Promise<void>;
  /** The user's reply to "ask first". */
  answer(input: { downloadId: number; usesSluice: boolean }): Promise<void>;
  markNotesRead(input: null): Promise<void>;
  clearNotes(input: null): Promise<void>;
}

export async function ask<Name extends keyof PageCommands>(
  command: Name,
  input: Parameters<PageCommands[Name]>[0],
): Promise<Awaited<ReturnType<PageCommands[Name]>>> {
  const outcome: Outcome<Awaited<ReturnType<PageCommands[Name]>>> = await chrome.runtime.sendMessage({
    command,
    input,
  });
  return unwrap(outcome);
}
