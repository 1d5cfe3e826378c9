// Launches the built app (npm run build) in real Electron, on a profile and download folder of its own.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { homedir, tmpdir } from 'node:os';
import { join } from 'node:path';
import { _electron, test as base, type ElectronApplication, type Page } from '@playwright/test';
import type { CommandInput, CommandName, CommandResult } from '../../common/contract.ts';
import { electronExecutable, electronFlags } from '../../scripts/electron-runtime.js';
import { projectRoot } from '../../scripts/project.js';
import { holdNotifications } from './main-probe.ts';

export { expect } from '@playwright/test';

export interface Folders {
  root: string;
  profile: string;
  downloads: string;
}

export interface RunningApp {
  electron: ElectronApplication;
  page: Page;
  process: ChildProcess;
  /** Quits as the menu does, and waits for the process to end. */
  quit(): Promise<void>;
  /** Gives the exit code once the process has ended. */
  signal(name: NodeJS.Signals): Promise<number | null>;
}

interface Fixtures {
  folders: Folders;
  /** Starts the app. Every launch in one test shares the folders. */
  launch(args?: string[], env?: Record<string, string>): Promise<RunningApp>;
  /** Starts the app as at login, without waiting for a window. */
  launchHidden(): Promise<ElectronApplication>;
  /** Starts a process that is expected to hand over and end, and gives its exit code. */
  launchAgain(args?: string[], cwd?: string): Promise<number | null>;
  /** The app, already started. */
  app: RunningApp;
}

/** Sends a command through the page's bridge, and throws if it is refused. */
export async function command<Name extends CommandName>(page: Page, name: Name, input: CommandInput<Name>) {
  const outcome = await page.evaluate(([name, input]) => window.sluice.commands[name](input), [name, input]);
  if (!outcome.ok) throw new Error(`${name}: ${outcome.error.message}`);
  return outcome.data as CommandResult<Name>;
}

export function appEnvironment({ root, profile }: Folders) {
  const inherited = Object.entries(process.env).filter(([name]) => !/_proxy$|^ELECTRON_RUN_AS_NODE$/i.test(name));
  // The app registers itself with the browsers that it finds in these.
  const home = { HOME: root, XDG_CONFIG_HOME: join(root, 'config'), APPDATA: root, LOCALAPPDATA: root };
  const XAUTHORITY = process.env.XAUTHORITY ?? join(homedir(), '.Xauthority');
  return { ...Object.fromEntries(inherited), ...home, XAUTHORITY, LANGUAGE: 'en', SLUICE_HOME: profile };
}

const hasEnded = (child: ChildProcess) => child.exitCode !== null || child.signalCode !== null;

async function exitCodeOf(child: ChildProcess) {
  if (!hasEnded(child)) await once(child, 'exit');
  return child.exitCode;
}

export async function startElectron(folders: Folders, args: string[], env = {}) {
  const electron = await _electron.launch({
    executablePath: await electronExecutable(),
    args: [...electronFlags, projectRoot, ...args],
    cwd: folders.root,
    env: { ...appEnvironment(folders), ...env },
  });
  await holdNotifications(electron);
  return electron;
}

export async function makeFolders(): Promise<Folders> {
  const root = await realpath(await mkdtemp(join(tmpdir(), 'sluice-e2e-')));
  const folders = { root, profile: join(root, 'profile'), downloads: join(root, 'downloads') };
  await mkdir(folders.downloads);
  await mkdir(join(root, 'config'));
  await writeFile(join(root, 'config', 'user-dirs.dirs'), `XDG_DOWNLOAD_DIR="${folders.downloads}"\n`);
  return folders;
}

export const test = base.extend<Fixtures>({
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  folders: async ({}, use) => {
    const folders = await makeFolders();
    await use(folders);
    await rm(folders.root, { recursive: true, force: true, maxRetries: 5 });
  },

  launch: async ({ folders }, use) => {
    const launched: RunningApp[] = [];
    await use(async (args = [], env = {}) => {
      const electron = await startElectron(folders, args, env);
      const child = electron.process();
      const app: RunningApp = {
        electron,
        page: await electron.firstWindow(),
        process: child,
        quit: () => electron.close(),
        signal: (name) => {
          child.kill(name);
          return exitCodeOf(child);
        },
      };
      launched.push(app);
      await app.page.waitForURL('app://sluice/**');
      // Only Linux reads the default folder from user-dirs.dirs.
      if (process.platform !== 'linux') await command(app.page, 'updateSettings', { downloadDir: folders.downloads });
      return app;
    });
    for (const app of launched) if (!hasEnded(app.process)) await app.quit();
  },

  launchHidden: async ({ folders }, use) => {
    let electron: ElectronApplication | undefined;
    await use(async () => {
      electron = await startElectron(folders, ['--hidden']);
      return electron;
    });
    await electron?.close();
  },

  launchAgain: async ({ folders }, use) => {
    const children: ChildProcess[] = [];
    await use(async (args = [], cwd = folders.root) => {
      const options = { cwd, env: appEnvironment(folders), stdio: 'ignore' } as const;
      const child = spawn(await electronExecutable(), [...electronFlags, projectRoot, ...args], options);
      children.push(child);
      return exitCodeOf(child);
    });
    for (const child of children) child.kill('SIGKILL');
  },

  app: async ({ launch }, use) => use(await launch()),
});
