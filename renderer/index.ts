import type { Bridge } from '../common/contract.ts';
import { loadLanguage } from './language/load-language.ts';

declare global {
  interface Window {
    /** From the desktop's preload. A browser has none. */
    sluice?: Bridge;
  }
}

// The language comes first, because modules translate their text as they load.
void loadLanguage().then(async () => {
  if (window.sluice) (await import('./app/start.tsx')).start(window.sluice);
  else (await import('./web/start-web.tsx')).startWeb();
});
