import { type ReactNode, useMemo } from 'react';
import { type FileKind, fileKind, KIND_NAMES } from '../../common/file-kind.ts';
import { byteSize, count, formatBytes, formatNumber, t, tAs } from '../language/t.ts';
import { KIND_LABELS } from '../ui/kind-labels.ts';
import type { PickerFilter, PickerItem } from './filter.ts';
import { PickerRows } from './PickerRows.tsx';
import type { PickerState } from './use-picker.ts';
import './picker.css';

function countKinds(items: PickerItem[]): [FileKind, number][] {
  const counts = new Map(Object.keys(KIND_NAMES).map((kind) => [kind as FileKind, 0]));
  for (const kind of items.map(({ name }) => fileKind(name))) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return [...counts].filter(([, total]) => total > 0);
}

function totalOf({ chosen, items }: PickerState, noun: PickerProps['noun']): string {
  const counted =
    noun === 'file'
      ? t`${formatNumber(chosen.length)} of ${count(items.length, 'file')}`
      : t`${formatNumber(chosen.length)} of ${count(items.length, 'link')}`;
  const bytes = chosen.reduce((sum, { size = 0 }) => sum + size, 0);
  if (bytes === 0) return counted;
  const isPartial = chosen.some(({ size }) => size === undefined);
  return [counted, isPartial ? t`at least ${byteSize(bytes)}` : formatBytes(bytes)].join(' · ');
}

interface PickerProps {
  picker: PickerState;
  /** What one item is called. */
  noun: 'file' | 'link';
  /** Shown while there are no items. */
  emptyText?: string;
  /** More items are coming. */
  isBusy?: boolean;
}

/** Tick boxes for any number of files, with filters and a total. */
export function Picker({ picker, noun, emptyText, isBusy }: PickerProps): ReactNode {
  const { items, filter, shown, chosen, setFilter, tick } = picker;
  const kinds = useMemo(() => countKinds(items), [items]);
  const isAll = shown.length > 0 && chosen.length === shown.length;
  return (
    <div className="picker">
      <div className="picker-filters">
        <input
          className="input"
          dir="auto"
          aria-label={tAs('noun')`Filter`}
          placeholder={t`Filter, such as *.pdf`}
          spellCheck={false}
          value={filter.pattern}
          onChange={({ target }) => setFilter({ ...filter, pattern: target.value })}
          // Enter after typing a filter must not submit the dialog around it.
          onKeyDown={(event) => event.key === 'Enter' && filter.pattern && event.preventDefault()}
        />
        <select
          className="input"
          aria-label={t`File type`}
          value={filter.kind}
          onChange={({ target }) => setFilter({ ...filter, kind: target.value as PickerFilter['kind'] })}
        >
          <option value="all">{t`All types`}</option>
          {kinds.map(([kind, total]) => (
            <option key={kind} value={kind}>
              {KIND_LABELS[kind]} ({formatNumber(total)})
            </option>
          ))}
        </select>
      </div>
      <div className="picker-box">
        <div className="picker-heading">
          <label className="checkbox">
            <input
              type="checkbox"
              checked={isAll}
              disabled={shown.length === 0}
              ref={(box) => {
                if (box) box.indeterminate = chosen.length > 0 && !isAll;
              }}
              onChange={() => tick(shown, !isAll, [''])}
            />
            {shown.length === items.length ? t`All` : t`All that match`}
          </label>
          <span role="status" aria-busy={isBusy} className="figures">
            {totalOf(picker, noun)}
          </span>
        </div>
        {shown.length === 0 ? (
          <p className="picker-empty">{items.length === 0 ? emptyText : t`Nothing matches.`}</p>
        ) : (
          <PickerRows key={`${filter.kind} ${filter.pattern}`} picker={picker} />
        )}
      </div>
    </div>
  );
}
