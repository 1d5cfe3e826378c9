// A manifest names one file and no arguments, so it names this script. Electron and its libraries may print to the
// standard output, where a stray byte would end the connection. The script gives frames a descriptor of their own.
import { HOST_FLAG } from './flags.ts';

/** A batch file can pass on only the three standard handles. Electron logs nothing to the third unless asked. */
export const FRAME_DESCRIPTOR = process.platform === 'win32' ? 2 : 3;

const HOST_ARGUMENTS = [HOST_FLAG, '--no-sandbox', '--no-zygote'];

const shellQuoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const batchQuoted = (text: string): string => `"${text.replaceAll('%', '%%')}"`;

/** The browser's own arguments are dropped. */
export function launcherScript(
  command: string[],
  profileDir: string,
  platform: string,
): { name: string; text: string } {
  const words = [...command, ...HOST_ARGUMENTS];
  if (platform === 'win32') {
    const lines = [
      '@echo off',
      'chcp 65001 >nul <nul',
      'set ELECTRON_RUN_AS_NODE=',
      'set ELECTRON_ENABLE_LOGGING=',
      'set ELECTRON_NO_ATTACH_CONSOLE=1',
      `set ${batchQuoted(`SLUICE_HOME=${profileDir}`)}`,
      `${words.map(batchQuoted).join(' ')} 2>&1 >nul`,
    ];
    return { name: 'native-host.bat', text: `${lines.join('\r\n')}\r\n` };
  }
  const lines = [
    '#!/bin/sh',
    'unset ELECTRON_RUN_AS_NODE',
    `export SLUICE_HOME=${shellQuoted(profileDir)}`,
    `exec ${words.map(shellQuoted).join(' ')} 3>&1 1>&2`,
  ];
  return { name: 'native-host', text: `${lines.join('\n')}\n` };
}
