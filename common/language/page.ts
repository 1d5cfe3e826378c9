import { type Catalogue, current, setLanguage } from './current.ts';
import { directionOf, type Language } from './languages.ts';

/** Also tells the browser, which then picks the fonts and mirrors the layout. */
export async function setPageLanguage(
  language: Language,
  load: (language: Language) => Promise<Catalogue>,
): Promise<void> {
  await setLanguage(language, load);
  document.documentElement.lang = current.language;
  document.documentElement.dir = directionOf(current.language);
}
