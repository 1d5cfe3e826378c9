import { isAbsolute, join } from 'node:path';
import type Conf from 'conf';
import type { SluiceEvent } from '../../common/contract.ts';
import { SluiceError, toProblem } from '../../common/errors.ts';
import type { Settings } from '../../common/settings.ts';
import { partPaths } from '../engine/disk/part-paths.ts';
import { Engine } from '../engine/engine.ts';
import { Network, type NetworkOptions } from '../engine/http/network.ts';
import { readLinks } from '../links/read-links.ts';
import { jobOf } from '../queue/jobs.ts';
import { Queue } from '../queue/queue.ts';
import { type DownloadRecord, isRecord } from '../queue/record.ts';
import { Profile } from '../storage/profile.ts';
import { RecordStore } from '../storage/record-store.ts';
import { SettingsStore } from '../storage/settings-store.ts';
import { type Cipher, Vault } from '../storage/vault.ts';
import { downloadHandlers } from './download-handlers.ts';
import { Feed } from './feed.ts';
import { Notices } from './notices.ts';
import type { Service } from './service.ts';

export interface ServiceOptions {
  profileDir: string;
  defaultDownloadDir: string;
  Store: typeof Conf;
  /** Left out where there is no keyring. */
  cipher?: Cipher;
  /** Answers as a PAC script does. */
  systemProxy?: (url: string) => Promise<string>;
  isOnline?: () => boolean;
}

function networkOptions({ proxyMode, proxyUrl, extraCaFile }: Settings, options: ServiceOptions): NetworkOptions {
  const proxy = { system: undefined, none: '', manual: proxyUrl }[proxyMode];
  return { proxy, systemProxy: options.systemProxy, caFile: extraCaFile };
}

/** Opens a profile and continues its downloads. */
export async function openService(options: ServiceOptions): Promise<Service> {
  const listeners = new Set<(event: SluiceEvent) => void>();
  const emit = (event: SluiceEvent): void => {
    for (const listener of listeners) listener(event);
  };
  const notices = new Notices((payload) => emit({ type: 'notices', payload }));
  const notify = (message: string): void => notices.add(message);

  const profile = await Profile.open({ dir: options.profileDir, Store: options.Store, notify });
  const vault = new Vault(options.cipher);
  const settings = await SettingsStore.open(profile, vault, options.defaultDownloadDir);
  const store = new RecordStore<DownloadRecord>(profile, 'downloads', (error) =>
    notify(`The list of downloads cannot be saved. ${toProblem(error).message}`),
  );
  const flush = (): Promise<void> => store.flush();

  const engine = new Engine({ isOnline: options.isOnline });
  const feed = new Feed(
    () => queue,
    (payload) => emit({ type: 'changes', payload }),
  );
  const queue: Queue = new Queue(engine, {
    jobFor: (record) => jobOf(record, vault),
    saved(record) {
      store.save(record);
      feed.changed(record);
    },
    touched: (record) => feed.changed(record),
    removed(record) {
      store.delete(record.id);
      feed.removed(record);
    },
    flush,
  });

  async function applySettings(): Promise<void> {
    const revealed = await settings.revealed().catch((error: unknown) => {
      notify(toProblem(error).message);
      return settings.current;
    });
    try {
      engine.network.configure(networkOptions(revealed, options));
    } catch (error) {
      // The certificate file may have gone since it was chosen. The proxy must hold all the same.
      notify(`The extra certificate authority is not used. ${toProblem(error).message}`);
      engine.network.configure(networkOptions({ ...revealed, extraCaFile: '' }, options));
    }
    engine.speedLimit.rate = revealed.speedLimit;
    queue.setLimits(revealed);
  }

  async function updateSettings(change: Partial<Settings>): Promise<Settings> {
    if (change.downloadDir !== undefined && !isAbsolute(change.downloadDir)) {
      throw new SluiceError('invalid-input', 'downloadDir: must be a full path.');
    }
    const check = (next: Settings): unknown =>
      new Network(networkOptions({ ...next, extraCaFile: change.extraCaFile ?? '' }, options));
    await settings.update(change, check);
    await applySettings();
    emit({ type: 'settings', payload: settings.current });
    return settings.current;
  }

  await applySettings();
  queue.restore(await store.load(isRecord));

  return {
    handlers: {
      ...downloadHandlers({ queue, vault, settings, flush }),
      snapshot: () => ({
        sequence: feed.sequence,
        downloads: queue.records().map((record) => queue.view(record)),
        totals: feed.totals(),
        settings: settings.current,
        secretStorage: vault.kind,
        notices: notices.list,
      }),
      readLinks: ({ text }) => readLinks(text),
      updateSettings,
      dismissNotice: ({ id }) => notices.dismiss(id),
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    running: () => feed.running(),
    totals: () => feed.totals(),
    settings: () => settings.current,
    pathOf(id) {
      const { dir, name, status } = queue.get(id);
      return status === 'completed' ? join(dir, name) : partPaths(dir, name).part;
    },
    notify,
    async close() {
      await queue.close();
      feed.stop();
      await store.close();
      await profile.close();
    },
  };
}
