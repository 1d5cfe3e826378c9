/** Each by its own name. All but English have a catalogue in locales/. */
export const LANGUAGES = {
  en: 'English',
  de: 'Deutsch',
  es: 'Español',
  fr: 'Français',
  'pt-BR': 'Português (Brasil)',
  ru: 'Русский',
  ar: 'العربية',
  ja: '日本語',
  'zh-CN': '简体中文',
} as const;

export type Language = keyof typeof LANGUAGES;

export const LANGUAGE_CODES = Object.keys(LANGUAGES) as Language[];

export const directionOf = (language: Language): 'ltr' | 'rtl' => (language === 'ar' ? 'rtl' : 'ltr');

/** The script tells Simplified from Traditional Chinese. */
function languageAndScript(tag: string): string | undefined {
  try {
    const { language, script } = new Intl.Locale(tag.replace(/[.@].*/, '').replace('_', '-')).maximize();
    return `${language}-${script}`;
  } catch {
    // Such as the POSIX locale "C".
    return undefined;
  }
}

/** The best for a list of tags such as `de-AT`, most wanted first. */
export function matchLanguage(tags: readonly string[]): Language {
  for (const tag of tags) {
    const wanted = languageAndScript(tag);
    const match =
      LANGUAGE_CODES.find((code) => code === tag) ?? LANGUAGE_CODES.find((code) => languageAndScript(code) === wanted);
    if (match) return match;
  }
  return 'en';
}
