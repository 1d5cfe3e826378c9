import { mkdir, rm, writeFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';

const ESCAPES: Record<string, string> = { '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t', '%': '%%' };

/** An Exec line is unescaped twice: as any string value, and then as quoted arguments. */
function quoted(argument: string): string {
  if (/^[\w./=-]+$/.test(argument)) return argument;
  return `"${argument.replace(/["`$\\]/g, '\\$&')}"`.replace(/[\\\n\r\t%]/g, (character) => ESCAPES[character] ?? '');
}

export const autostartEntry = (command: string[]): string =>
  `[Desktop Entry]
Type=Application
Name=Sluice
Comment=Download manager
Icon=sluice-desktop
Exec=${command.map(quoted).join(' ')}
Terminal=false
`;

/** Writes the XDG autostart entry, or removes it when there is no command. */
export async function setAutostart(command: string[] | null): Promise<void> {
  const { XDG_CONFIG_HOME: config = '' } = process.env;
  const path = join(isAbsolute(config) ? config : join(homedir(), '.config'), 'autostart', 'sluice.desktop');
  if (!command) return rm(path, { force: true });
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, autostartEntry(command));
}
