import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { _electron } from '@playwright/test';
import { electronExecutable, electronFlags } from '../../scripts/electron-runtime.js';
import { projectRoot } from '../../scripts/project.js';
import { appEnvironment } from '../e2e/app.ts';

/** The built app in real Electron, with its profile and downloads under `root`. */
export async function launchApp(root: string) {
  const folders = { root, profile: join(root, 'profile'), downloads: join(root, 'downloads') };
  mkdirSync(folders.downloads, { recursive: true });
  const executablePath = await electronExecutable();
  const electron = await _electron.launch({
    executablePath,
    args: [...electronFlags, projectRoot],
    env: appEnvironment(folders),
  });
  const page = await electron.firstWindow();
  await page.waitForURL('app://sluice/**');
  return { electron, page, folders };
}
