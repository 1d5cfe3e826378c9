import { Tabs } from 'radix-ui';
import type { ReactNode } from 'react';
import { AccountSettings } from '../accounts/AccountSettings.tsx';
import { AfterwardsSettings } from '../afterwards/AfterwardsSettings.tsx';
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

const SECTIONS = Object.entries({
  Downloads: DownloadSettings,
  Afterwards: AfterwardsSettings,
  Speed: SpeedSettings,
  Network: NetworkSettings,
  Logins: LoginSettings,
  Accounts: AccountSettings,
  App: AppSettings,
  ...(isDesktop && { Browser: BrowserSettings, API: ApiSettings }),
});

function close(): void {
  // Leaving a field is what saves it, and Escape would not.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  closeDialog();
}

export function SettingsDialog({ settings }: SectionProps): ReactNode {
  return (
    <Modal
      title="Settings"
      description="Changes apply at once."
      onClose={close}
      footer={<Button onClick={close}>Done</Button>}
    >
      <Tabs.Root className="settings" defaultValue="Downloads">
        <Tabs.List aria-label="Sections">
          {SECTIONS.map(([name]) => (
            <Tabs.Trigger key={name} value={name}>
              {name}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {/* All stay mounted: a field that left with its tab would never save what was typed in it. */}
        {SECTIONS.map(([name, Section]) => (
          <Tabs.Content key={name} value={name} forceMount tabIndex={-1}>
            <Section settings={settings} />
          </Tabs.Content>
        ))}
      </Tabs.Root>
    </Modal>
  );
}
