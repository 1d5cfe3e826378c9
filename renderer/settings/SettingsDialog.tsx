import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { AccountSettings } from '../accounts/AccountSettings.tsx';
import { AfterwardsSettings } from '../afterwards/AfterwardsSettings.tsx';
import { t } from '../language/t.ts';
import { LoginSettings } from '../logins/LoginSettings.tsx';
import { closeDialog } from '../state/dialog-store.ts';
import { Button } from '../ui/Button.tsx';
import { Modal } from '../ui/Modal.tsx';
import { isDesktop } from '../ui/platform.ts';
import { ApiSettings } from './ApiSettings.tsx';
import { AppSettings } from './AppSettings.tsx';
import { BrowserSettings } from './BrowserSettings.tsx';
import { DownloadSettings } from './DownloadSettings.tsx';
import { NetworkSettings } from './NetworkSettings.tsx';
import { SpeedSettings } from './SpeedSettings.tsx';
import type { SectionProps } from './use-save-settings.ts';
import './settings.css';

type Section = [name: string, Content: (props: SectionProps) => ReactNode];

const DESKTOP_SECTIONS: Section[] = [
  [t`Browser`, BrowserSettings],
  ['API', ApiSettings],
];

const SECTIONS: Section[] = [
  [t`Downloads`, DownloadSettings],
  [t`Afterwards`, AfterwardsSettings],
  [t`Speed`, SpeedSettings],
  [t`Network`, NetworkSettings],
  [t`Logins`, LoginSettings],
  [t`Accounts`, AccountSettings],
  [t`App`, AppSettings],
  ...(isDesktop ? DESKTOP_SECTIONS : []),
];

function close(): void {
  // Leaving a field is what saves it, and Escape would not.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  closeDialog();
}

export function SettingsDialog({
  settings,
  startsAtLanguage,
}: SectionProps & { startsAtLanguage?: boolean }): ReactNode {
  const first = startsAtLanguage ? SECTIONS.findIndex(([, Content]) => Content === AppSettings) : 0;
  return (
    <Modal
      title={t`Settings`}
      description={t`Changes apply at once.`}
      onClose={close}
      footer={<Button onClick={close}>{t`Done`}</Button>}
    >
      <Tabs.Root className="settings" defaultValue={String(first)}>
        <Tabs.List aria-label={t`Sections`}>
          {SECTIONS.map(([name], index) => (
            <Tabs.Trigger key={index} value={String(index)}>
              {name}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {/* All stay mounted: a field that left with its tab would never save what was typed in it. */}
        {SECTIONS.map(([, Content], index) => (
          <Tabs.Content key={index} value={String(index)} forceMount tabIndex={-1}>
            <Content settings={settings} />
          </Tabs.Content>
        ))}
      </Tabs.Root>
    </Modal>
  );
}
