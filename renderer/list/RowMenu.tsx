import type { ReactNode } from 'react';
import { createPortal } from 'react-dom';
import { create } from 'zustand';
import { SelectionItems } from '../actions/SelectionItems.tsx';
import { t } from '../language/t.ts';
import { selectUnlessSelected } from '../state/select.ts';
import { useSelection } from '../state/selection-store.ts';
import { Menu } from '../ui/Menu.tsx';
import { focusList } from './list-elements.ts';

interface Place {
  left: number;
  top: number;
}

const usePlace = create<{ place: Place | null }>(() => ({ place: null }));
const close = (): void => usePlace.setState({ place: null });

useSelection.subscribe(({ selected }) => selected.size === 0 && close());

export function openRowMenu(id: string, place: Place): void {
  selectUnlessSelected(id);
  usePlace.setState({ place });
}

/** One menu for the whole list, since one in each row would make scrolling pay for them. */
export function RowMenu(): ReactNode {
  const place = usePlace((state) => state.place);
  if (!place) return null;
  return createPortal(
    <Menu
      key={`${place.left} ${place.top}`}
      open
      onOpenChange={close}
      label={t`Actions`}
      align="start"
      returnFocus={focusList}
      trigger={<span aria-hidden style={{ position: 'fixed', ...place }} />}
    >
      <SelectionItems />
    </Menu>,
    document.body,
  );
}
