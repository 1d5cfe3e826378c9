import { powerMonitor } from 'electron';

// Linux's older (XEmbed) trays close an open menu when it is replaced, and report neither its opening nor its
// closing. Recent input is the only clue. The pointer's place is none: Electron reports where it last was over one of
// the app's own windows.
const HAS_NEWER_TRAY = /KDE|GNOME|Unity/i.test(process.env.XDG_CURRENT_DESKTOP ?? '');
const IS_NEEDED = process.platform === 'linux' && !process.env.WAYLAND_DISPLAY && !HAS_NEWER_TRAY;
const SECONDS_TO_CHOOSE = 10;
/** Steady work at the computer must not freeze the figures for good. */
const MAX_HOLD_MS = 15_000;

/** Tells when the tray's menu may be open, and so should keep its figures for now. */
export function mayBeOpen(replacedAt: number): boolean {
  if (!IS_NEEDED || performance.now() - replacedAt >= MAX_HOLD_MS) return false;
  return powerMonitor.getSystemIdleTime() < SECONDS_TO_CHOOSE;
}
