import type { ReactNode } from 'react';
import { SegmentsField, SwitchField } from '../ui/Choice.tsx';
import { isDesktop } from '../ui/platform.ts';
import { type SectionProps, useSaveSettings } from './use-save-settings.ts';

const THEMES = { system: { label: 'System' }, light: { label: 'Light' }, dark: { label: 'Dark' } };

const DESKTOP_SWITCHES = [
  { key: 'notifications', label: 'Notifications', hint: 'When downloads finish or fail.' },
  { key: 'watchClipboard', label: 'Watch the clipboard', hint: 'Offers copied links, and never starts them.' },
  { key: 'closeToTray', label: 'Close to tray', hint: 'Downloads go on after the window is closed.' },
  { key: 'startAtLogin', label: 'Start at login', hint: 'Opens Sluice when you sign in to this computer.' },
  {
    key: 'verboseLog',
    label: 'Detailed log',
    hint: 'Records requests and decisions, without secrets. See Help > Show Log.',
  },
] as const;

export function AppSettings({ settings }: SectionProps): ReactNode {
  const { set } = useSaveSettings();
  return (
    <>
      <SegmentsField
        label="Theme"
        hint="Light, dark, or as the system is."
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
