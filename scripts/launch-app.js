import { spawn } from 'node:child_process';
import { hasDisplay } from './display.js';
import { electronExecutable, electronFlags, warnIfFallback } from './electron-runtime.js';
import { projectRoot, SetupError } from './project.js';
import { explainSandboxAbort, sandboxRemedy } from './sandbox.js';
import { ELECTRON_LIBRARIES, ensurePackages } from './system-packages.js';

/** Readies the machine, and returns a function that starts the built app with this script's arguments. */
export async function prepareLaunch() {
  if (!hasDisplay()) {
    throw new SetupError(
      'There is no display to open a window on. "sluice get" downloads without one:\n' +
        '  npm run build && npx sluice get URL',
    );
  }
  ensurePackages(ELECTRON_LIBRARIES);
  const executable = await electronExecutable();
  warnIfFallback(executable);

  // Terminals inside Electron editors can set this, which would start Electron as plain Node.
  const { ELECTRON_RUN_AS_NODE: _, ...env } = process.env;
  // npm moves to the project's folder, but a relative --dir means the folder where it was typed.
  const cwd = process.env.INIT_CWD ?? process.cwd();
  const args = [...electronFlags, projectRoot, ...process.argv.slice(2)];
  return (stdio = 'inherit') =>
    explainSandboxAbort(spawn(executable, args, { cwd, env, stdio }), sandboxRemedy(executable));
}
