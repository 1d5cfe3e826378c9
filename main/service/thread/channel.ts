import type { MessagePort, Worker } from 'node:worker_threads';
import { type BirpcReturn, createBirpc } from 'birpc';
import type { ServiceCommandName, SluiceEvent } from '../../../common/contract.ts';
import type { Totals } from '../../../common/downloads.ts';
import type { Outcome } from '../../../common/errors.ts';
import type { Message } from '../../../common/message.ts';
import type { Settings } from '../../../common/settings.ts';
import type { Streams } from '../streams/streams.ts';

export interface ThreadOptions {
  profileDir: string;
  defaultDownloadDir: string;
  sessionDir?: string;
  canEncrypt: boolean;
}

export interface Summary {
  settings: Settings;
  totals: Totals;
}

/** What the service's thread does. Results travel as outcomes, because a thrown error would lose its code. */
export interface ThreadSide {
  open(options: ThreadOptions): Promise<Outcome<Summary>>;
  call(name: ServiceCommandName, input: unknown): Promise<Outcome<unknown>>;
  pathOf(id: string): Promise<Outcome<string>>;
  stream(name: keyof Streams, input: unknown): Promise<Outcome<unknown>>;
  localDownloadDir(): Promise<string>;
  notify(message: Message): void;
  save(): Promise<Outcome<void>>;
  close(): Promise<Outcome<void>>;
}

/** What only its owner can do. */
export interface OwnerSide {
  event(event: SluiceEvent): void;
  writeStore(name: string, content: object): Promise<Outcome<void>>;
  encrypt(text: string): Promise<Uint8Array>;
  decrypt(data: Uint8Array): Promise<string>;
  systemProxy(url: string): Promise<string>;
  isOnline(): boolean;
  log(line: string): void;
}

export function connect<Remote extends object, Local extends object>(
  port: MessagePort | Worker,
  local: Local,
): BirpcReturn<Remote, Local> {
  return createBirpc<Remote, Local>(local, {
    post: (message) => port.postMessage(message),
    on: (listener) => port.on('message', listener),
    // Verifying a large file takes minutes.
    timeout: -1,
  });
}
