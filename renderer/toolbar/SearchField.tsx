import { Search, X } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { t } from '../language/t.ts';
import { focusList } from '../list/list-elements.ts';
import { setSearch, useFilter } from '../state/filter-store.ts';
import { selectOnly } from '../state/select.ts';
import { visibleIds } from '../state/visible-store.ts';
import { IconButton } from '../ui/Button.tsx';
import '../ui/field.css';

const FIELD_ID = 'search';

export function focusSearch(): void {
  const field = document.getElementById(FIELD_ID) as HTMLInputElement | null;
  field?.focus();
  field?.select();
}

function onKeyDown(event: KeyboardEvent<HTMLInputElement>): void {
  if (event.nativeEvent.isComposing) return;
  const [first] = visibleIds();
  if (event.key === 'Escape' && event.currentTarget.value === '') focusList();
  else if (first && (event.key === 'ArrowDown' || event.key === 'Enter')) {
    event.preventDefault();
    selectOnly(first);
    focusList();
  }
}

export function SearchField(): ReactNode {
  const search = useFilter((state) => state.search);
  const clear = (): void => {
    setSearch('');
    focusSearch();
  };
  return (
    <search className="search">
      <Search size={14} />
      <input
        id={FIELD_ID}
        type="search"
        className="input"
        dir="auto"
        aria-label={t`Search downloads`}
        placeholder={t`Search`}
        autoComplete="off"
        value={search}
        onChange={(event) => setSearch(event.target.value)}
        onKeyDown={onKeyDown}
      />
      {search && <IconButton icon={X} label={t`Clear search`} tabIndex={-1} onClick={clear} />}
    </search>
  );
}
