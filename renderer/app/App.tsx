import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { DropTarget } from '../add/DropTarget.tsx';
import { useIncomingLinks } from '../add/use-incoming-links.ts';
import { usePasteToAdd } from '../add/use-paste-to-add.ts';
import { ConfirmDialog } from '../confirm/ConfirmDialog.tsx';
import { DetailsPane } from '../details/DetailsPane.tsx';
import { t, translate } from '../language/t.ts';
import { DownloadList } from '../list/DownloadList.tsx';
import { Notices } from '../messages/Notices.tsx';
import { Toasts } from '../messages/Toasts.tsx';
import { useTheme } from '../settings/use-theme.ts';
import { useShortcuts } from '../shortcuts/use-shortcuts.ts';
import { Sidebar } from '../sidebar/Sidebar.tsx';
import { useService } from '../state/service-store.ts';
import { StatusBar } from '../status-bar/StatusBar.tsx';
import { Toolbar } from '../toolbar/Toolbar.tsx';
import { Button } from '../ui/Button.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { OpenDialog } from './OpenDialog.tsx';
import './app.css';

export function App(): ReactNode {
  const failure = useService((state) => state.failure);
  usePasteToAdd();
  useIncomingLinks();
  useTheme();
  useShortcuts();

  if (failure) {
    return (
      <Placeholder
        icon={CircleAlert}
        tone="danger"
        title={t`The downloads could not be shown`}
        text={translate(failure)}
      >
        <Button onClick={() => location.reload()}>{t`Try again`}</Button>
      </Placeholder>
    );
  }
  return (
    <div className="app">
      <Toolbar />
      <Sidebar />
      <main className="app-main">
        <Notices />
        <DownloadList />
      </main>
      <DetailsPane />
      <StatusBar />
      <OpenDialog />
      <ConfirmDialog />
      <Toasts />
      <DropTarget />
    </div>
  );
}
