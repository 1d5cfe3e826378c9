import type { Bridge } from '../common/contract.ts';
import { start } from './app/start.tsx';

declare global {
  interface Window {
    /** From the desktop's preload. A browser has none. */
    sluice?: Bridge;
  }
}

if (window.sluice) start(window.sluice);
else void import('./web/start-web.tsx').then(({ startWeb }) => startWeb());
