import { Worker } from 'node:worker_threads';
import { type ServiceCommandName, type SluiceEvent, serviceCommands } from '../../../common/contract.ts';
import { type DownloadView, isRunning } from '../../../common/downloads.ts';
import { toOutcome, unwrap } from '../../../common/errors.ts';
import type { Cipher } from '../../storage/vault.ts';
import type { Service, ServiceOptions } from '../service.ts';
import type { Streams } from '../streams/streams.ts';
import { connect, type OwnerSide, type Summary, type ThreadSide } from './channel.ts';

export interface OwnerOptions extends ServiceOptions {
  /** The built entry.ts. */
  script: string;
  onCrash(error: Error): void;
}

/** The service in a worker thread, behind the same interface. What must be answered at once follows its events. */
export async function openInThread(options: OwnerOptions): Promise<Service> {
  const { profileDir, defaultDownloadDir, sessionDir, cipher } = options;
  const listeners = new Set<(event: SluiceEvent) => void>();
  let running: DownloadView[] = [];
  let state: Partial<Summary> = {};

  const worker = new Worker(options.script);
  const thread = connect<ThreadSide, OwnerSide>(worker, {
    event(event) {
      if (event.type === 'settings') state.settings = event.payload;
      if (event.type === 'changes') {
        // Every batch holds every running download.
        running = event.payload.changed.filter(({ status, group }) => isRunning(status) && !group);
        state.totals = event.payload.totals;
      }
      for (const listener of listeners) listener(event);
    },
    writeStore: (name, content) => toOutcome(() => options.writeStore(name, content)),
    encrypt: async (text) => new Uint8Array(await (cipher as Required<Cipher>).encrypt(text)),
    decrypt: async (data) => cipher?.decrypt(Buffer.from(data)) ?? Promise.reject(new Error('There is no keyring.')),
    systemProxy: async (url) => (await options.systemProxy?.(url)) ?? 'DIRECT',
    isOnline: () => options.isOnline?.() ?? true,
    log: (line) => options.log?.(line),
  });
  worker.once('error', (error) => {
    thread.$close(error);
    options.onCrash(error);
  });
  const canEncrypt = Boolean(cipher?.encrypt);
  const current = unwrap(await thread.open({ profileDir, defaultDownloadDir, sessionDir, canEncrypt }));
  state = current;

  const names = [...Object.keys(serviceCommands), 'trustHostKey'] as ServiceCommandName[];
  const handlers = names.map((name) => [name, async (input: unknown) => unwrap(await thread.call(name, input))]);
  const stream = (name: keyof Streams) => async (input: unknown) => unwrap(await thread.stream(name, input)) as never;
  return {
    handlers: Object.fromEntries(handlers),
    streams: { describe: stream('describe'), read: stream('read'), leave: stream('leave') },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    running: () => running,
    totals: () => current.totals,
    settings: () => current.settings,
    localDownloadDir: () => thread.localDownloadDir(),
    pathOf: async (id) => unwrap(await thread.pathOf(id)),
    notify: (message) => void thread.notify.asEvent(message),
    save: async () => unwrap(await thread.save()),
    async close() {
      const closed = await thread.close();
      await worker.terminate();
      unwrap(closed);
    },
  };
}
