import { create } from 'zustand';

interface Selection {
  selected: ReadonlySet<string>;
  /** The row that the keys act from, and that the details pane shows. */
  focusedId: string | null;
  /** Where a range made with Shift starts. */
  anchorId: string | null;
  isDetailsOpen: boolean;
}

export const useSelection = create<Selection>(() => ({
  selected: new Set(),
  focusedId: null,
  anchorId: null,
  isDetailsOpen: false,
}));

export const setDetailsOpen = (isDetailsOpen: boolean): void => useSelection.setState({ isDetailsOpen });
