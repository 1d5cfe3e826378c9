// Installs the system packages that npm test needs, so that only this step has to run as root.
import { runScript } from './project.js';
import { ensurePackages, TEST_NEEDS } from './system-packages.js';

await runScript(() => {
  ensurePackages(TEST_NEEDS);
  return 0;
});
