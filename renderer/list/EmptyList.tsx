import { ArrowDownToLine, CircleCheck, Clock, Link2, SearchX } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { t } from '../language/t.ts';
import { openDialog } from '../state/dialog-store.ts';
import { type Filter, isStatusFilter, type StatusFilter, setSearch, useFilter } from '../state/filter-store.ts';
import { Button } from '../ui/Button.tsx';
import { KIND_LABELS } from '../ui/kind-labels.ts';
import { Placeholder } from '../ui/Placeholder.tsx';
import { KIND_ICONS } from './FileIcon.tsx';

const EMPTY: Record<StatusFilter, ComponentProps<typeof Placeholder>> = {
  all: {
    icon: Link2,
    title: t`No downloads yet`,
    text: t`Drop links anywhere on this window, or paste them. One or thousands.`,
  },
  active: { icon: ArrowDownToLine, title: t`Nothing is downloading`, text: t`Transfers appear here while they run.` },
  waiting: { icon: Clock, title: t`Nothing is waiting`, text: t`Queued and paused downloads appear here.` },
  done: { icon: CircleCheck, title: t`Nothing has finished yet`, text: t`Finished files appear here, latest first.` },
  failed: {
    icon: CircleCheck,
    title: t`Nothing has failed`,
    text: t`A download that fails appears here with the reason.`,
  },
};

export function EmptyList({ filter, search }: { filter: Filter; search: string }): ReactNode {
  if (search) {
    return (
      <Placeholder
        icon={SearchX}
        title={t`No matches`}
        text={
          filter === 'all'
            ? t`No name or link has all of those words.`
            : t`No name or link under this filter has all of those words.`
        }
      >
        {filter === 'all' ? (
          <Button onClick={() => setSearch('')}>{t`Show all downloads`}</Button>
        ) : (
          <Button onClick={() => useFilter.setState({ filter: 'all' })}>{t`Search all downloads`}</Button>
        )}
      </Placeholder>
    );
  }
  if (!isStatusFilter(filter)) {
    return (
      <Placeholder
        icon={KIND_ICONS[filter]}
        title={t`Nothing in ${KIND_LABELS[filter]}`}
        text={t`Downloads of this type appear here.`}
      />
    );
  }
  return (
    <Placeholder {...EMPTY[filter]}>
      {filter === 'all' && <Button onClick={() => openDialog({ kind: 'add' })}>{t`Enter a link…`}</Button>}
    </Placeholder>
  );
}
