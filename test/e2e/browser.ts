import { chromium } from '@playwright/test';
import { findProgram } from '../../scripts/system-packages.js';

/** Chromium would otherwise look up its maker's hosts. */
const QUIET = [
  '--disable-background-networking',
  '--disable-component-update',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export const PHONE = { viewport: { width: 375, height: 700 }, hasTouch: true, isMobile: true };

export function launchBrowser() {
  const executablePath = findProgram('chromium');
  return chromium.launch({ args: QUIET, ...(executablePath ? { executablePath } : { channel: 'chrome' }) });
}
