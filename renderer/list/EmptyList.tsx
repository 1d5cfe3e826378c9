import { ArrowDownToLine, CircleCheck, Clock, Link2 } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { openDialog } from '../state/dialog-store.ts';
import type { Filter } from '../state/filter-store.ts';
import { Button } from '../ui/Button.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';

const EMPTY: Record<Filter, ComponentProps<typeof Placeholder>> = {
  all: {
    icon: Link2,
    title: 'No downloads yet',
    text: 'Drop links anywhere on this window, or paste them. One or thousands.',
  },
  active: { icon: ArrowDownToLine, title: 'Nothing is downloading', text: 'Transfers appear here while they run.' },
  waiting: { icon: Clock, title: 'Nothing is waiting', text: 'Queued and paused downloads appear here.' },
  done: { icon: CircleCheck, title: 'Nothing has finished yet', text: 'Finished files appear here, latest first.' },
  failed: {
    icon: CircleCheck,
    title: 'Nothing has failed',
    text: 'A download that fails appears here with the reason.',
  },
};

export function EmptyList({ filter }: { filter: Filter }): ReactNode {
  return (
    <Placeholder {...EMPTY[filter]}>
      {filter === 'all' && <Button onClick={() => openDialog({ kind: 'add' })}>Enter a link…</Button>}
    </Placeholder>
  );
}
