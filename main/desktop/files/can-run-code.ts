import { open } from 'node:fs/promises';

// All systems' kinds on every system: Wine, Mono and shared folders blur the lines.
const EXTENSIONS = {
  windows: `exe com scr pif cpl dll ocx sys drv efi msi msp mst msu msix msixbundle appx appxbundle appinstaller
    application appref-ms xbap gadget bat cmd ps1 ps1xml psm1 psd1 psc1 vb vbs vbe jse ws wsf wsh wsc sct hta msc
    reg inf ins isp chm hlp lnk url website scf shb shs rdp diagcab settingcontent-ms library-ms search-ms
    searchconnector-ms theme themepack ahk au3`,
  macos: `app command tool terminal pkg mpkg dmg scpt scptd applescript workflow action shortcut prefpane kext
    dylib osax mobileconfig fileloc inetloc webloc`,
  linux: 'appimage run bin elf out so ko desktop deb rpm snap flatpak flatpakref flatpakrepo apk',
  scripts: 'sh bash zsh ksh csh tcsh fish js mjs cjs py pyw pyc pyz pyzw pl rb php lua tcl jar jnlp class',
  addOns: 'crx xpi vsix docm dotm xlsm xltm xlsb xlam xla xll pptm potm ppsm ppam mdb mde accde ade adp iqy slk one',
};
const RISKY = new Set(Object.values(EXTENSIONS).flatMap((list) => list.split(/\s+/)));

/** In hex: a `#!` line, a Windows program, ELF, and the kinds of Mach-O. */
const PROGRAM_START = /^(2321|4d5a|7f454c46|feedfac[ef]|c[ef]faedfe|cafebab[ef])/;
const START_LENGTH = 512;

export function hasProgramName(name: string): boolean {
  // Windows ignores dots and spaces at the end.
  const extension = /\.([^.\s]+)[.\s]*$/.exec(name)?.[1];
  return RISKY.has(extension?.toLowerCase() ?? '');
}

const startsAsProgram = (start: Buffer): boolean =>
  PROGRAM_START.test(start.toString('hex', 0, 4)) || start.includes('[Desktop Entry]');

/** Judges by content too, as Linux and macOS do. A file that cannot be read counts as a program. */
export async function canRunCode(path: string): Promise<boolean> {
  if (hasProgramName(path)) return true;
  try {
    const file = await open(path);
    const { buffer } = await file.read(Buffer.alloc(START_LENGTH), 0, START_LENGTH, 0).finally(() => file.close());
    return startsAsProgram(buffer);
  } catch {
    return true;
  }
}
