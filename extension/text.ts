import { type Catalogue, setLanguage } from '../common/language/current.ts';
import { type Language, matchLanguage } from '../common/language/languages.ts';
import { setPageLanguage } from '../common/language/page.ts';

export { translate as text } from '../common/language/translate.ts';

const browserLanguage = (): Language => matchLanguage([chrome.i18n.getUILanguage()]);

const fetchCatalogue = async (language: Language): Promise<Catalogue> =>
  (await fetch(chrome.runtime.getURL(`locales/${language}.json`))).json();

/** `text` gives English until one of these has resolved. */
export const loadLanguage = (): Promise<void> => setLanguage(browserLanguage(), fetchCatalogue);
export const loadPageLanguage = (): Promise<void> => setPageLanguage(browserLanguage(), fetchCatalogue);
