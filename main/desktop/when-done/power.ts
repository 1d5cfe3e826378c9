import { execFile } from 'node:child_process';
import { win32 } from 'node:path';
import { promisify } from 'node:util';

export type PowerAction = 'sleep' | 'shutDown';
type CommandLine = [program: string, ...args: string[]];

const WINDOWS_SLEEP = `Add-Type -AssemblyName System.Windows.Forms
if (-not [System.Windows.Forms.Application]::SetSuspendState('Suspend', $false, $false)) { exit 1 }`;

/** In the order to try. None is forced, so a program with unsaved work can still object. */
function commandsFor(action: PowerAction): CommandLine[] {
  const sleeps = action === 'sleep';
  if (process.platform === 'darwin') {
    const shutDown = 'tell application "System Events" to shut down';
    return [sleeps ? ['/usr/bin/pmset', 'sleepnow'] : ['/usr/bin/osascript', '-e', shutDown]];
  }
  if (process.platform === 'win32') {
    // By its full path, because Windows looks in the current folder first.
    const system = (name: string): string => win32.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', name);
    const powerShell = system('WindowsPowerShell/v1.0/powershell.exe');
    return [sleeps ? [powerShell, '-NoProfile', '-Command', WINDOWS_SLEEP] : [system('shutdown.exe'), '/s', '/t', '0']];
  }
  // Without systemd, elogind's loginctl takes the same verbs.
  return ['systemctl', 'loginctl'].map((program) => [program, sleeps ? 'suspend' : 'poweroff']);
}

/** Asks the system, and gives its reason if it refuses. */
export async function requestPower(action: PowerAction): Promise<string | undefined> {
  let reason: string | undefined;
  for (const [program, ...args] of commandsFor(action)) {
    try {
      await promisify(execFile)(program, args, { windowsHide: true });
      return undefined;
    } catch (error) {
      const { code, stderr, message } = error as NodeJS.ErrnoException & { stderr?: string };
      reason = (stderr?.trim() || message).split('\n')[0];
      if (code !== 'ENOENT') break;
    }
  }
  return reason;
}
