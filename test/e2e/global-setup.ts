import { hasDisplay, startVirtualDisplay } from '../../scripts/display.js';
import { electronExecutable, warnIfFallback } from '../../scripts/electron-runtime.js';
import { ELECTRON_LIBRARIES, ensurePackages } from '../../scripts/system-packages.js';

export default async function globalSetup() {
  ensurePackages(ELECTRON_LIBRARIES);
  warnIfFallback(await electronExecutable());
  if (hasDisplay()) return;
  const display = await startVirtualDisplay();
  process.env.DISPLAY = display.name;
  return display.stop;
}
