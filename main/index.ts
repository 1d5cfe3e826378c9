// A package has no Node but Electron's, so the browsers' native host is this same executable.
import { HOST_FLAG } from './native-host/flags.ts';

// Electron waits for this module before it starts Chromium. The host never returns, and so stays a small process.
if (process.argv.includes(HOST_FLAG)) await (await import('./desktop/browser/run-host.ts')).runHost();
else await import('./desktop/start.ts');
