import { ArrowUpDown, EllipsisVertical, FileOutput, Keyboard, ListChecks, LogOut } from 'lucide-react';
import type { ReactNode } from 'react';
import { exportLinks } from '../actions/export-links.ts';
import { ClearFinishedItem } from '../afterwards/ClearFinishedItem.tsx';
import { useClient } from '../bridge/client.ts';
import { t } from '../language/t.ts';
import { openDialog } from '../state/dialog-store.ts';
import { type SortKey, setSort, useFilter } from '../state/filter-store.ts';
import { selectAll } from '../state/select.ts';
import { useService } from '../state/service-store.ts';
import { IconButton } from '../ui/Button.tsx';
import { Menu, MenuChoices, MenuItem, MenuSeparator } from '../ui/Menu.tsx';

const SORTS: Record<SortKey, string> = {
  queue: t`Queue order`,
  name: t`Name`,
  size: t`Size`,
  status: t`Status`,
  added: t`Date added`,
};

export function SortMenu(): ReactNode {
  const sort = useFilter((state) => state.sort);
  const isDescending = useFilter((state) => state.isDescending);
  return (
    <Menu label={t`Sort`} trigger={<IconButton icon={ArrowUpDown} label={t`Sort`} data-on={sort !== 'queue'} />}>
      <MenuChoices labels={SORTS} value={sort} onChange={(key) => setSort(key, key === 'size' || key === 'added')} />
      {sort !== 'queue' && (
        <>
          <MenuSeparator />
          <MenuChoices
            labels={{ up: t`Ascending`, down: t`Descending` }}
            value={isDescending ? 'down' : 'up'}
            onChange={(direction) => setSort(sort, direction === 'down')}
          />
        </>
      )}
    </Menu>
  );
}

export function ListMenu(): ReactNode {
  const client = useClient();
  const isEmpty = useService((state) => state.ids.length === 0);
  return (
    <Menu label={t`List menu`} trigger={<IconButton icon={EllipsisVertical} label={t`List menu`} />}>
      <MenuItem icon={ListChecks} disabled={isEmpty} onSelect={selectAll}>
        {t`Select all`}
      </MenuItem>
      <ClearFinishedItem />
      {client.has('saveLinks') && (
        <MenuItem icon={FileOutput} disabled={isEmpty} onSelect={() => exportLinks(client)}>
          {t`Export all…`}
        </MenuItem>
      )}
      <MenuSeparator />
      <MenuItem icon={Keyboard} onSelect={() => openDialog({ kind: 'shortcuts' })}>
        {t`Keyboard shortcuts`}
      </MenuItem>
      {client.has('logOut') && (
        <MenuItem icon={LogOut} onSelect={() => client.run('logOut', {})}>
          {t`Log out`}
        </MenuItem>
      )}
    </Menu>
  );
}
