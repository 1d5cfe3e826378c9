import {
  AppWindow,
  ArrowDownToLine,
  Braces,
  CircleCheck,
  CircleUser,
  Gauge,
  KeyRound,
  type LucideIcon,
  Network,
  Puzzle,
} from 'lucide-react';
import { Tabs } from 'radix-ui';
import { type ReactNode, useSyncExternalStore } from 'react';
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

interface Section {
  name: string;
  Icon: LucideIcon;
  Content(props: SectionProps): ReactNode;
  isDesktopOnly?: boolean;
  startsGroup?: boolean;
}

/** The everyday ones first. */
const ALL_SECTIONS: Section[] = [
  { name: t`Downloads`, Icon: ArrowDownToLine, Content: DownloadSettings },
  { name: t`Speed`, Icon: Gauge, Content: SpeedSettings },
  { name: t`Afterwards`, Icon: CircleCheck, Content: AfterwardsSettings },
  { name: t`App`, Icon: AppWindow, Content: AppSettings },
  { name: t`Browser`, Icon: Puzzle, Content: BrowserSettings, isDesktopOnly: true },
  { name: t`Logins`, Icon: KeyRound, Content: LoginSettings, startsGroup: true },
  { name: t`Accounts`, Icon: CircleUser, Content: AccountSettings },
  { name: t`Network`, Icon: Network, Content: NetworkSettings },
  { name: 'API', Icon: Braces, Content: ApiSettings, isDesktopOnly: true },
];
const SECTIONS = ALL_SECTIONS.filter(({ isDesktopOnly }) => isDesktop || !isDesktopOnly);

// Not in the style sheet, because the arrow keys must follow the layout too.
const roomForSideList = matchMedia('(width >= 720px)');

function watchRoom(onChange: () => void): () => void {
  roomForSideList.addEventListener('change', onChange);
  return () => roomForSideList.removeEventListener('change', onChange);
}

function close(): void {
  // Leaving a field is what saves it, and Escape would not.
  if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
  closeDialog();
}

export function SettingsDialog({
  settings,
  startsAtLanguage,
}: SectionProps & { startsAtLanguage?: boolean }): ReactNode {
  const first = startsAtLanguage ? SECTIONS.findIndex(({ Content }) => Content === AppSettings) : 0;
  const orientation = useSyncExternalStore(watchRoom, () => (roomForSideList.matches ? 'vertical' : 'horizontal'));
  return (
    <Modal
      title={t`Settings`}
      description={t`Changes apply at once.`}
      onClose={close}
      footer={<Button onClick={close}>{t`Done`}</Button>}
    >
      <Tabs.Root className="settings" orientation={orientation} defaultValue={String(first)}>
        <Tabs.List aria-label={t`Sections`}>
          {SECTIONS.map(({ name, Icon, startsGroup }, index) => (
            <Tabs.Trigger key={index} value={String(index)} data-starts-group={startsGroup}>
              <Icon size={16} />
              {name}
            </Tabs.Trigger>
          ))}
        </Tabs.List>
        {/* All stay mounted: a field that left with its tab would never save what was typed in it. */}
        {SECTIONS.map(({ Content }, index) => (
          <Tabs.Content key={index} value={String(index)} forceMount tabIndex={-1}>
            <Content settings={settings} />
          </Tabs.Content>
        ))}
      </Tabs.Root>
    </Modal>
  );
}
