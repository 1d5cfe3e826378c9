import { hasDisplay, startVirtualDisplay } from '../../scripts/display.js';
import { electronExecutable, warnIfFallback } from '../../scripts/electron-runtime.js';
import { sandboxRemedy } from '../../scripts/sandbox.js';
import { ELECTRON_LIBRARIES, ensurePackages } from '../../scripts/system-packages.js';

export default async function globalSetup({ workers }) {
  ensurePackages(ELECTRON_LIBRARIES);
  const executable = await electronExecutable();
  warnIfFallback(executable);
  const remedy = sandboxRemedy(executable);
  if (remedy) console.error(`Electron may not start. ${remedy}`);
  if (hasDisplay()) return;
  const displays = [];
  while (displays.length < workers) displays.push(await startVirtualDisplay());
  process.env.DISPLAY = displays[0].name;
  process.env.SLUICE_TEST_DISPLAYS = displays.map(({ name }) => name).join(' ');
  return () => {
    for (const { stop } of displays) stop();
  };
}
