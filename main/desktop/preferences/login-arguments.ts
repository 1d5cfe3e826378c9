export const HIDDEN = '--hidden';

/** On Windows, the current Electron quotes a login item's arguments itself. Electron 33 joins them as they are. */
export function loginItemArguments(args: string[], electronVersion: string): string[] {
  if (Number.parseInt(electronVersion, 10) > 33) return args;
  return args.map((argument) => (/\s/.test(argument) ? `"${argument}"` : argument));
}

/** A login item that Sluice 0.1.0 made on Windows may pass the flag with its quotes. */
export const isHiddenFlag = (argument: string): boolean => argument === HIDDEN || argument === `"${HIDDEN}"`;
