// npm run test:package: packs the app and the command line, and tries them outside the checkout.
import { runNode } from './child-process.js';
import { runScript } from './project.js';
import { ensurePackages, VIDEO_TOOLS } from './system-packages.js';

await runScript(async () => {
  ensurePackages(VIDEO_TOOLS);
  const packed = await runNode(['scripts/package.js', '--dir']);
  return packed || runNode(['node_modules/@playwright/test/cli.js', 'test', '--config', 'test/package']);
});
