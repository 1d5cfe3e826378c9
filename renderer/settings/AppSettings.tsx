import type { ReactNode } from 'react';
import { LanguageField } from '../language/LanguageField.tsx';
import { t } from '../language/t.ts';
import { SegmentsField, SwitchField } from '../ui/Choice.tsx';
import { isDesktop } from '../ui/platform.ts';
import { type SectionProps, useSaveSettings } from './use-save-settings.ts';

const THEMES = { system: { label: t`System` }, light: { label: t`Light` }, dark: { label: t`Dark` } };

const DESKTOP_SWITCHES = [
  { key: 'notifications', label: t`Notifications`, hint: t`When downloads finish or fail.` },
  { key: 'watchClipboard', label: t`Watch the clipboard`, hint: t`Offers copied links, and never starts them.` },
  { key: 'closeToTray', label: t`Close to tray`, hint: t`Downloads go on after the window is closed.` },
  { key: 'startAtLogin', label: t`Start at login`, hint: t`Opens Sluice when you sign in to this computer.` },
  {
    key: 'verboseLog',
    label: t`Detailed log`,
    hint: t`Records requests and decisions, without secrets. See Help > Show Log.`,
  },
] as const;

export function AppSettings({ settings }: SectionProps): ReactNode {
  const { set } = useSaveSettings();
  return (
    <>
      <LanguageField settings={settings} />
      <SegmentsField
        label={t`Theme`}
        hint={t`Light, dark, or as the system is.`}
        options={THEMES}
        value={settings.theme}
        onChange={(theme) => set({ theme })}
      />
      {isDesktop &&
        DESKTOP_SWITCHES.map(({ key, ...text }) => (
          <SwitchField key={key} {...text} value={settings[key]} onChange={(isOn) => set({ [key]: isOn })} />
        ))}
    </>
  );
}
