import { Cloud, PanelRight, Plus, Settings } from 'lucide-react';
import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { openDialog } from '../state/dialog-store.ts';
import { setDetailsOpen, useSelection } from '../state/selection-store.ts';
import { Button, IconButton } from '../ui/Button.tsx';
import { ListMenu, SortMenu } from './menus.tsx';
import { QueueButtons } from './QueueButtons.tsx';
import { SearchField } from './SearchField.tsx';
import { SelectionButtons } from './SelectionButtons.tsx';
import './toolbar.css';

export function Toolbar(): ReactNode {
  const hasMany = useSelection((state) => state.selected.size > 1);
  const isDetailsOpen = useSelection((state) => state.isDetailsOpen);
  return (
    <header className="toolbar">
      <Button variant="primary" icon={Plus} onClick={() => openDialog({ kind: 'add' })}>
        {t`Add links`}
      </Button>
      <Button
        className="button toolbar-drive"
        icon={Cloud}
        title={t`Browse Google Drive`}
        onClick={() => openDialog({ kind: 'drive' })}
      >
        Drive
      </Button>
      {hasMany ? <SelectionButtons /> : <QueueButtons />}
      <div className="toolbar-view">
        <SearchField />
        <SortMenu />
        <IconButton
          icon={PanelRight}
          label={t`Details pane`}
          aria-pressed={isDetailsOpen}
          onClick={() => setDetailsOpen(!isDetailsOpen)}
        />
        <IconButton icon={Settings} label={t`Settings`} onClick={() => openDialog({ kind: 'settings' })} />
        <ListMenu />
      </div>
    </header>
  );
}
