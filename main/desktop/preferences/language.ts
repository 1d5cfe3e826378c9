import { app } from 'electron';
import { type Catalogue, setLanguage } from '../../../common/language/current.ts';
import { type Language, matchLanguage } from '../../../common/language/languages.ts';
import type { Settings } from '../../../common/settings.ts';
import type { Service } from '../../service/service.ts';

const loadCatalogue = async (language: Language): Promise<Catalogue> =>
  (await import(`../../../locales/${language}.json`)).default;

let chosen: Language | undefined;
let loading = Promise.resolve();

/** Known before its catalogue has loaded, since the window reloads as soon as the setting changes. */
export const chosenLanguage = (): Language => chosen ?? 'en';

export const hasChosenLanguage = (): boolean => chosen !== undefined;

/** Resolves when the text of menus, dialogs and notifications is in that language. */
export function chooseLanguage(setting: Settings['language']): Promise<void> {
  const language = setting === 'system' ? matchLanguage(app.getPreferredSystemLanguages()) : setting;
  if (language !== chosen) loading = loading.then(() => setLanguage(language, loadCatalogue));
  chosen = language;
  return loading;
}

/** `redraws` are for text that stays on show. */
export function followLanguage(service: Service, redraws: (() => void)[]): void {
  service.subscribe((event) => {
    if (event.type !== 'settings') return;
    const before = chosen;
    const loaded = chooseLanguage(event.payload.language);
    if (chosen !== before) for (const redraw of redraws) void loaded.then(redraw);
  });
}
