// What must outlive the background script, which the browser may stop at any time. It is kept in memory only.

import type { CommandInput } from '../common/contract.ts';
import type { Message } from '../common/message.ts';
import type { HeldKey } from './stored-options.ts';

/** Why a download stayed with the browser. */
export interface Note {
  id: string;
  name: string;
  reason: Message;
  isRead: boolean;
}

export interface Media {
  url: string;
  kind: 'hls' | 'dash' | 'video' | 'audio';
  size?: number;
  frameId: number;
  referrer?: string;
  pageUrl: string;
  at: number;
  /** It looks like one quality or track of a stream that is already listed. */
  isVariant: boolean;
}

/** A download that the browser has begun. */
export interface Candidate extends Omit<CommandInput<'capture'>, 'cookies'> {
  /** Every address on the way, with the last. */
  chain: string[];
  /** Undefined if the request was not seen. */
  method?: string;
  startedAt: number;
  isPrivate: boolean;
  container?: string;
  /** The page around the frame that made the request, which decides on partitioned cookies. */
  topUrl?: string;
  sentCookies?: string[];
}

/** A download that Sluice has been asked to take. */
export interface Handover {
  chain: string[];
  at: number;
}

interface Session {
  notes: Note[];
  heldKeys: { keys: HeldKey[]; at: number };
  [tab: `media:${number}`]: Media[];
  [download: `question:${number}`]: Candidate;
  [download: `handover:${number}`]: Handover;
}

export async function recall<Key extends keyof Session>(key: Key): Promise<Session[Key] | undefined> {
  return (await chrome.storage.session.get<Partial<Session>>(key))[key];
}

export const remember = <Key extends keyof Session>(key: Key, value: Session[Key]): Promise<void> =>
  chrome.storage.session.set({ [key]: value });

export const forget = (key: keyof Session): Promise<void> => chrome.storage.session.remove(key as string);

/** Changes to one key take turns, so that none is lost. */
export async function revise<Key extends keyof Session>(
  key: Key,
  change: (value: Session[Key] | undefined) => Session[Key],
): Promise<void> {
  await navigator.locks.request(key, async () => remember(key, change(await recall(key))));
}
