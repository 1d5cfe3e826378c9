// npm run bench: installs the peers, builds, and runs test/bench with the given arguments.
import { runNode } from './child-process.js';
import { hasDisplay, startVirtualDisplay } from './display.js';
import { runScript } from './project.js';
import {
  BENCH_LINK,
  BENCH_PEERS,
  ELECTRON_LIBRARIES,
  ensurePackages,
  TEST_SERVERS,
  UNZIP,
  VIDEO_TOOLS,
} from './system-packages.js';

await runScript(async () => {
  ensurePackages([...ELECTRON_LIBRARIES, UNZIP, ...TEST_SERVERS, ...BENCH_PEERS, ...BENCH_LINK, ...VIDEO_TOOLS]);
  const built = await runNode(['scripts/build.js']);
  if (built !== 0) return built;
  const display = hasDisplay() ? undefined : await startVirtualDisplay();
  const env = display ? { DISPLAY: display.name } : {};
  return runNode(['--import', 'tsx', 'test/bench/index.ts', ...process.argv.slice(2)], env).finally(display?.stop);
});
