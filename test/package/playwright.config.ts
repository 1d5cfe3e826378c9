import config from '../../playwright.config.ts';

export default {
  ...config,
  testDir: '.',
  outputDir: '../../test-results',
  globalSetup: '../e2e/global-setup.ts',
  timeout: 400_000,
};
