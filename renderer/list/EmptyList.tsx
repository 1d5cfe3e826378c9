import { ArrowDownToLine, CircleCheck, Clock, Link2, SearchX } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { KIND_NAMES } from '../../common/file-kind.ts';
import { openDialog } from '../state/dialog-store.ts';
import { type Filter, isStatusFilter, type StatusFilter, setSearch, useFilter } from '../state/filter-store.ts';
import { Button } from '../ui/Button.tsx';
import { Placeholder } from '../ui/Placeholder.tsx';
import { KIND_ICONS } from './FileIcon.tsx';

const EMPTY: Record<StatusFilter, ComponentProps<typeof Placeholder>> = {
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

export function EmptyList({ filter, search }: { filter: Filter; search: string }): ReactNode {
  if (search) {
    return (
      <Placeholder
        icon={SearchX}
        title="No matches"
        text={`No name or link ${filter === 'all' ? '' : 'under this filter '}has all of those words.`}
      >
        {filter === 'all' ? (
          <Button onClick={() => setSearch('')}>Show all downloads</Button>
        ) : (
          <Button onClick={() => useFilter.setState({ filter: 'all' })}>Search all downloads</Button>
        )}
      </Placeholder>
    );
  }
  if (!isStatusFilter(filter)) {
    return (
      <Placeholder
        icon={KIND_ICONS[filter]}
        title={`Nothing in ${KIND_NAMES[filter]}`}
        text="Downloads of this type appear here."
      />
    );
  }
  return (
    <Placeholder {...EMPTY[filter]}>
      {filter === 'all' && <Button onClick={() => openDialog({ kind: 'add' })}>Enter a link…</Button>}
    </Placeholder>
  );
}
