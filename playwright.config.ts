import { defineConfig } from '@playwright/test';
import { hasDisplay } from './scripts/display.js';

// Each worker loads this file too, and takes one of the virtual displays that the set-up started.
const ownDisplay = process.env.SLUICE_TEST_DISPLAYS?.split(' ')[process.env.TEST_PARALLEL_INDEX];
if (ownDisplay) process.env.DISPLAY = ownDisplay;

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '**/*.spec.ts',
  globalSetup: './test/e2e/global-setup.ts',
  // Apps on one display would share its focus and its clipboard.
  workers: hasDisplay() ? 1 : 2,
  timeout: 90_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
});
