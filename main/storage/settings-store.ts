import { SluiceError } from '../../common/errors.ts';
import { DEFAULT_API_PORT, DEFAULT_CONNECTIONS, DEFAULT_PARALLEL, MiB } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { pathSchema, type Settings, settingsSchema } from '../../common/settings.ts';
import type { Profile } from './profile.ts';
import type { Sealed, Vault } from './vault.ts';

const HIDDEN = '***';
const PASSWORD = /^((?:[\w+]+:\/\/)?[^:@/]*:)(.*)(@[^@]*)$/s;

const defaultsFor = (downloadDir: string): Settings => ({
  downloadDir,
  parallel: DEFAULT_PARALLEL,
  autoParallel: true,
  connections: DEFAULT_CONNECTIONS,
  speedLimit: 0,
  autoLimit: false,
  proxyMode: 'system',
  proxyUrl: '',
  extraCaFile: '',
  sortByType: false,
  schedule: { mode: 'off', from: '23:00', to: '07:00', speedLimit: MiB },
  googleExport: 'office',
  theme: 'system',
  language: 'system',
  notifications: true,
  closeToTray: true,
  startAtLogin: false,
  quitWhenDone: false,
  extractArchives: false,
  deleteArchives: false,
  finishedProgram: '',
  clearFinishedMinutes: 0,
  watchClipboard: false,
  verboseLog: false,
  apiEnabled: false,
  apiPort: DEFAULT_API_PORT,
});

interface Stored {
  /** Only what the user changed, so that a later release can improve a default. */
  settings: Partial<Settings>;
  proxyPassword?: Sealed<string>;
  /** The download folder that an API client chose. It is kept apart, because the user's own limits what clients may use. */
  clientDir?: string;
}

function accept(content: Record<string, unknown>): Stored | undefined {
  // Loose, so that a setting added by a later release survives a visit to this one.
  // A language that only a later release has must not cost the other settings.
  const language = settingsSchema.shape.language.catch('system');
  const parsed = settingsSchema.extend({ language }).partial().loose().safeParse(content.settings);
  return parsed.success
    ? {
        settings: parsed.data,
        proxyPassword: content.proxyPassword as Sealed<string>,
        clientDir: pathSchema.safeParse(content.clientDir).data,
      }
    : undefined;
}

export class SettingsStore {
  readonly #profile: Profile;
  readonly #vault: Vault;
  readonly #defaults: Settings;
  /** In force until this process ends or the user chooses a folder. It is never stored. */
  sessionDir: string | undefined;
  /** A client's choice comes before `sessionDir` only if it was made in this run. */
  #hasClientChosen = false;
  #stored: Stored;
  #updates: Promise<unknown> = Promise.resolve();

  private constructor(profile: Profile, vault: Vault, defaults: Settings, stored: Stored) {
    this.#profile = profile;
    this.#vault = vault;
    this.#defaults = defaults;
    this.#stored = stored;
  }

  static async open(profile: Profile, vault: Vault, defaultDownloadDir: string): Promise<SettingsStore> {
    const stored = (await profile.read('settings', accept)) ?? { settings: {} };
    return new SettingsStore(profile, vault, defaultsFor(defaultDownloadDir), stored);
  }

  /** Fit to show: the proxy's password is hidden. */
  get current(): Settings {
    const clientDir = this.#hasClientChosen || !this.sessionDir ? this.#stored.clientDir : undefined;
    const { settings } = this.#stored;
    const autoParallel = settings.parallel === undefined;
    return { ...this.#defaults, ...settings, autoParallel, downloadDir: clientDir ?? this.localDownloadDir };
  }

  get localDownloadDir(): string {
    return this.sessionDir ?? this.#stored.settings.downloadDir ?? this.#defaults.downloadDir;
  }

  /** With the proxy's password. */
  revealed(): Promise<Settings> {
    return this.#reveal(this.#stored);
  }

  /** Stores a change if `check`, which sees the result with its password, does not throw. */
  update(change: Partial<Settings>, check: (settings: Settings) => void, isFromClient = false): Promise<void> {
    const update = this.#updates.then(async () => {
      const { downloadDir, autoParallel, ...others } = change;
      const given = Object.entries(isFromClient ? others : { ...others, downloadDir }).filter(
        ([, value]) => value !== undefined,
      );
      const next: Stored = { ...this.#stored, settings: { ...this.#stored.settings, ...Object.fromEntries(given) } };
      const { parallel } = this.current;
      // A new number wins, because a client may send all the settings back with only that one changed.
      if (autoParallel && (change.parallel ?? parallel) === parallel) delete next.settings.parallel;
      if (autoParallel === false) next.settings.parallel ??= parallel;
      const password = PASSWORD.exec(change.proxyUrl ?? '')?.[2];
      if (downloadDir !== undefined)
        next.clientDir = isFromClient && downloadDir !== this.localDownloadDir ? downloadDir : undefined;
      if (password === HIDDEN && change.proxyUrl !== this.#stored.settings.proxyUrl) {
        throw new SluiceError(
          'invalid-input',
          msg`proxyUrl: the saved password is only for the proxy that it was given for. Type the password in place of ${HIDDEN}.`,
        );
      }
      if (change.proxyUrl !== undefined && password !== HIDDEN) {
        next.proxyPassword = password === undefined ? undefined : await this.#vault.seal(password);
        next.settings.proxyUrl = change.proxyUrl.replace(PASSWORD, `$1${HIDDEN}$3`);
      }
      check(await this.#reveal(next));
      await this.#profile.write('settings', next);
      this.#stored = next;
      if (downloadDir === undefined) return;
      if (isFromClient) this.#hasClientChosen = true;
      else this.sessionDir = undefined;
    });
    this.#updates = update.catch(() => {});
    return update;
  }

  async #reveal({ settings, proxyPassword }: Stored): Promise<Settings> {
    const all = { ...this.#defaults, ...settings };
    if (!proxyPassword || all.proxyMode !== 'manual') return all;
    const password = await this.#vault.open(proxyPassword);
    return {
      ...all,
      proxyUrl: all.proxyUrl.replace(PASSWORD, (_, before, _hidden, after) => before + password + after),
    };
  }
}
