// The same steps in each browser. They share one browser and one app, and so run in order.
import { type ElectronApplication, expect, type Page, test } from '@playwright/test';
import { command, type Folders, makeFolders, startElectron } from '../e2e/app.ts';
import { removeFolder } from '../support/temp-folder.ts';
import type { BrowserName } from './browsers.ts';
import { captureSteps } from './capture-steps.ts';
import { pageSteps } from './page-steps.ts';
import { BIG, sendBig, stallingFirst } from './samples.ts';
import { startUser, stopStartedApp, textIn, type User } from './user.ts';

export interface Scene {
  name: BrowserName;
  folders: Folders;
  user: User;
  /** The app's window. */
  app: Page;
  rowsNamed(name: string): Promise<{ id: string; status: string; received: number; name: string }[]>;
}

export function journey(name: BrowserName) {
  const scene = {
    name,
    rowsNamed: async (search) => (await command(scene.app, 'list', { search })).downloads,
  } as Scene;
  let electron: ElectronApplication | undefined;

  test.describe.configure({ mode: 'serial' });
  test.skip(process.platform !== 'linux', 'Only on Linux does the native host follow a temporary home folder.');
  test.beforeAll(async () => {
    scene.folders = await makeFolders();
    scene.user = await startUser(name, scene.folders);
  });
  test.afterAll(async () => {
    await scene.user?.close();
    await electron?.close();
    await stopStartedApp(scene.folders);
    removeFolder(scene.folders.root);
  });

  test('while Sluice cannot be started, the browser keeps the file and the popup says why', async () => {
    const { user } = scene;
    user.paths['/alone.bin'] = sendBig();
    await user.clickLink('/alone.bin');
    await user.expectKept('alone.bin', BIG, 'Sluice cannot be reached');
  });

  test('opening the app once is all the pairing', async () => {
    electron = await startElectron(scene.folders, []);
    scene.app = await electron.firstWindow();
    await expect.poll(() => textIn(scene.user.popup, 'main')).toContain('Nothing is downloading.');
    const { browsers } = await command(scene.app, 'browserStatus', {});
    expect(browsers.filter(({ connectedAt }) => connectedAt)).toMatchObject([{ name }]);
  });

  captureSteps(scene);
  pageSteps(scene);

  test('a download starts Sluice when it is not running', async () => {
    const { user } = scene;
    await electron?.close();
    electron = undefined;
    await expect.poll(() => textIn(user.popup, 'main')).toContain('Sluice will start with your next download.');
    user.paths['/cold.bin'] = stallingFirst(sendBig());
    await user.clickLink('/cold.bin');
    await user.expectTaken('cold.bin', BIG);
  });
}
