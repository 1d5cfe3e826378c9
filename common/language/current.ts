import type { Language } from './languages.ts';

/** In i18next's flat JSON format: English text to its translation, and `TEXT_one` and so on for plural forms. */
export type Catalogue = Record<string, string>;

interface Current {
  language: Language;
  /** The translation with its placeholders still in it. */
  find(key: string, count?: number): string | undefined;
}

const ENGLISH: Current = { language: 'en', find: () => undefined };

export let current = ENGLISH;

/** English loads nothing, not even i18next. It also stands in when a catalogue cannot be loaded. */
export async function setLanguage(language: Language, load: (language: Language) => Promise<Catalogue>): Promise<void> {
  current = language === 'en' ? ENGLISH : await open(language, load).catch(() => ENGLISH);
}

async function open(language: Language, load: (language: Language) => Promise<Catalogue>): Promise<Current> {
  const [{ createInstance }, translation] = await Promise.all([import('i18next'), load(language)]);
  const i18next = createInstance();
  await i18next.init({
    lng: language,
    resources: { [language]: { translation } },
    fallbackLng: false,
    // Keys are sentences, with dots and colons.
    keySeparator: false,
    nsSeparator: false,
    interpolation: { escapeValue: false },
  });
  return {
    language,
    // Values are filled in afterwards: some are elements, and a file's name may itself hold `{{1}}` or `$t(`.
    find: (key, count) => i18next.t(key, { count, defaultValue: '', skipInterpolation: true }) || undefined,
  };
}
