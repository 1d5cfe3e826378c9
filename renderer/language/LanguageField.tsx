import type { ReactNode } from 'react';
import { LANGUAGES } from '../../common/language/languages.ts';
import type { Settings } from '../../common/settings.ts';
import { type SectionProps, useSaveSettings } from '../settings/use-save-settings.ts';
import { SelectField } from '../ui/SelectField.tsx';
import { SHIPPED_LANGUAGES } from './load-language.ts';
import { t } from './t.ts';

const OPTIONS = [
  { value: 'system', label: t`System` },
  ...SHIPPED_LANGUAGES.map((value) => ({ value, label: LANGUAGES[value] })),
];

export function LanguageField({ settings }: SectionProps): ReactNode {
  const { set } = useSaveSettings();
  return (
    <SelectField
      inline
      label={t`Language`}
      options={OPTIONS}
      value={settings.language}
      onChange={(language) => set({ language: language as Settings['language'] })}
    />
  );
}
