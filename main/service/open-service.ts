import { join } from 'node:path';
import type { SluiceEvent } from '../../common/contract.ts';
import { SluiceError, toProblem } from '../../common/errors.ts';
import { type Message, msg } from '../../common/message.ts';
import { Engine, partPaths } from '../engine/index.ts';
import { Accounts, acceptAccounts } from '../providers/accounts/accounts.ts';
import { authorityFor, Providers } from '../providers/registry.ts';
import { requireUndeleted } from '../queue/deleted-archive.ts';
import { KeptPages } from '../queue/offers/kept-pages.ts';
import { withOffers } from '../queue/offers/offer-plan.ts';
import { planner } from '../queue/planner.ts';
import { Queue } from '../queue/queue.ts';
import { type DownloadRecord, isRecord } from '../queue/record.ts';
import { SavedFiles } from '../queue/saved-files.ts';
import { withoutSpentSecrets } from '../queue/secrets.ts';
import { CredentialStore } from '../storage/credential-store.ts';
import { Profile } from '../storage/profile.ts';
import { RecordStore } from '../storage/record-store.ts';
import { SettingsStore } from '../storage/settings-store.ts';
import { Vault } from '../storage/vault.ts';
import { accountHandlers, continueAfterSignIn } from './account-handlers.ts';
import { afterwardsHandlers } from './afterwards/afterwards-handlers.ts';
import { Clearing } from './afterwards/clearing.ts';
import { Extractions } from './afterwards/extractions.ts';
import { FollowUps } from './afterwards/follow-ups.ts';
import { Programs } from './afterwards/programs.ts';
import { captureHandlers } from './capture/capture-handlers.ts';
import { credentialHandlers } from './credentials/credential-handlers.ts';
import { downloadHandlers } from './download-handlers.ts';
import { Feed } from './feed.ts';
import { listHandlers } from './list-handlers.ts';
import { LiveSettings } from './live-settings.ts';
import { Notices } from './notices.ts';
import { openOffers } from './offers/offer-handlers.ts';
import { relinkHandlers } from './relink-handlers.ts';
import type { Service, ServiceOptions } from './service.ts';
import { playHandlers } from './streams/play-handlers.ts';
import { openStreams } from './streams/streams.ts';
import { trustHandler } from './trust-handler.ts';
import { videoHandlers } from './video-handlers.ts';

/** Opens a profile and continues its downloads. */
export async function openService(options: ServiceOptions): Promise<Service> {
  const listeners = new Set<(event: SluiceEvent) => void>();
  const emit = (event: SluiceEvent): void => {
    for (const listener of listeners) listener(event);
  };
  const notices = new Notices((payload) => emit({ type: 'notices', payload }));
  const notify = (message: Message): void => notices.add(message);

  const profile = await Profile.open({ dir: options.profileDir, writeStore: options.writeStore, notify });
  const vault = new Vault(options.cipher);
  const settings = await SettingsStore.open(profile, vault, options.defaultDownloadDir);
  settings.sessionDir = options.sessionDir;
  const store = new RecordStore<DownloadRecord>(profile, {
    prefix: 'downloads',
    toStored: withoutSpentSecrets,
    reportFailure(cause) {
      const problem = toProblem(cause);
      const text = msg`The list of downloads cannot be saved, so its latest changes last only while Sluice runs. ${problem}`;
      notify(text);
      return new SluiceError(problem.code, text, { cause });
    },
  });
  const flush = (): Promise<void> => store.flush();

  const engine = new Engine({ isOnline: options.isOnline });
  engine.network.credentials.ssh.identities = options.identities ?? [];
  const accounts: Accounts = new Accounts({
    stored: await profile.read('accounts', acceptAccounts),
    vault,
    authority: authorityFor(engine.network),
    save(content) {
      emit({ type: 'accounts', payload: accounts.view() });
      return profile.write('accounts', content);
    },
  });
  const context = {
    network: engine.network,
    accounts: async () => accounts,
    googleExport: async () => settings.current.googleExport,
  };
  const feed = new Feed(
    () => queue,
    (payload) => emit({ type: 'changes', payload }),
    () => followUps.size,
  );
  const followUps: FollowUps = new FollowUps(() => feed.refresh());
  const providers = new Providers(context, options.providers);
  const pages = new KeptPages(join(options.profileDir, 'pages'));
  const savedFiles = new SavedFiles(options.profileDir);
  const plan = withOffers(planner(vault, providers, engine.network, savedFiles), pages, engine.network);
  const queue: Queue = new Queue(engine, {
    plan,
    saved(record) {
      store.save(record);
      extractions.changed();
      if (record.status === 'completed') void pages.delete(record.id);
      feed.changed(record);
    },
    touched: (record) => feed.changed(record),
    finished(record) {
      extractions.add(record);
      programs.add(record);
    },
    removed(record) {
      store.delete(record.id);
      extractions.removed(record);
      void pages.delete(record.id);
      feed.removed(record);
    },
    flush,
  });
  const extractions: Extractions = new Extractions({
    queue,
    followUps,
    settings: () => settings.current,
    touched: (record) => feed.changed(record),
    ended: (record) => programs.restore([record]),
  });
  const programs: Programs = new Programs({
    queue,
    followUps,
    notify,
    program: () => options.program || settings.current.finishedProgram,
  });
  const clearing = new Clearing(queue, followUps);

  const live = new LiveSettings({
    store: settings,
    engine,
    queue,
    systemProxy: options.systemProxy,
    log: options.log,
    notify,
    applied: () => feed.refresh(),
  });
  // Before the queue is restored, so that its downloads find their logins.
  const credentialCommands = credentialHandlers({
    store: await CredentialStore.open(profile, vault),
    credentials: engine.network.credentials,
    queue,
    vault,
    notify,
    flush,
  });
  await live.start();
  const records = await store.load(isRecord);
  await pages.restore(records);
  queue.restore(records);
  extractions.restore(records);
  programs.restore(records);
  clearing.clearAfter(settings.current.clearFinishedMinutes);

  const downloads = downloadHandlers({ queue, vault, settings, providers, network: engine.network, flush });
  const offers = openOffers({ queue, engine, vault, pages, plan, flush, add: downloads.add });
  const streams = openStreams(queue, engine);
  const play = playHandlers(queue, streams);

  return {
    streams,
    handlers: {
      ...play.handlers,
      ...downloads,
      ...relinkHandlers({ queue, vault, flush }),
      ...offers.handlers,
      ...captureHandlers({ engine, queue, vault, settings, flush, add: downloads.add }),
      ...videoHandlers({ queue, engine, plan, flush }),
      snapshot: () => ({
        sequence: feed.sequence,
        downloads: queue.records().map((record) => queue.view(record)),
        totals: feed.totals(),
        settings: settings.current,
        secretStorage: vault.kind,
        notices: notices.list,
      }),
      ...listHandlers(queue),
      ...credentialCommands,
      ...trustHandler(queue, engine.network),
      ...accountHandlers(accounts, context, () => continueAfterSignIn(queue)),
      ...afterwardsHandlers({ queue, extractions, clearing, flush }),
      async updateSettings({ isFromClient, ...change }) {
        await live.update(change, isFromClient);
        clearing.clearAfter(settings.current.clearFinishedMinutes);
        emit({ type: 'settings', payload: settings.current });
        return settings.current;
      },
      settings: () => settings.current,
      dismissNotice: ({ id }) => notices.dismiss(id),
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    running: () => feed.running(),
    totals: () => feed.totals(),
    settings: () => settings.current,
    localDownloadDir: async () => settings.localDownloadDir,
    async pathOf(id) {
      const record = queue.get(id);
      requireUndeleted(record);
      const { dir, name, status, isGroup } = record;
      return status === 'completed' || isGroup ? join(dir, name) : partPaths(dir, name).part;
    },
    notify,
    save: flush,
    async close() {
      programs.close();
      clearing.clearAfter(0);
      live.stop();
      offers.close();
      await play.close();
      await Promise.all([extractions.close(), queue.close()]);
      feed.stop();
      await store.close().finally(() => profile.close());
    },
  };
}
