import type { Catalogue } from '../../common/language/current.ts';
import { LANGUAGE_CODES, type Language, matchLanguage } from '../../common/language/languages.ts';
import { setPageLanguage } from '../../common/language/page.ts';

const catalogues = import.meta.glob<Catalogue>('../../locales/*.json', { import: 'default' });
const loaderOf = (language: Language): (() => Promise<Catalogue>) | undefined =>
  catalogues[`../../locales/${language}.json`];

export const SHIPPED_LANGUAGES = LANGUAGE_CODES.filter((language) => language === 'en' || loaderOf(language));

/** A browser keeps the setting, because the page needs it before the login. */
export const SETTING_COPY = 'language';

/** The app names the language in the page that it serves. */
export const pageLanguage = (setting: string | null): Language =>
  window.sluice
    ? matchLanguage([document.documentElement.lang])
    : matchLanguage([...(setting === null || setting === 'system' ? [] : [setting]), ...navigator.languages]);

export const loadLanguage = (): Promise<void> =>
  setPageLanguage(
    pageLanguage(window.sluice ? null : localStorage.getItem(SETTING_COPY)),
    async (language) => (await loaderOf(language)?.()) ?? Promise.reject(new Error(`No catalogue for ${language}.`)),
  );
