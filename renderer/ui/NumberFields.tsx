import type { ReactNode } from 'react';
import type { Outcome } from '../../common/errors.ts';
import type { Message } from '../../common/message.ts';
import { t, translate } from '../language/t.ts';
import { CommitField } from './CommitField.tsx';
import { parseCount, parseSpeedLimit, speedLimitText } from './number-text.ts';

interface NumberFieldProps {
  label: string;
  hint: string;
  value: number;
  save(value: number): Promise<Outcome<unknown>>;
}

async function saveParsed(parsed: number | Message, save: NumberFieldProps['save']): Promise<string | null> {
  if (typeof parsed !== 'number') return translate(parsed);
  const saved = await save(parsed);
  return saved.ok ? null : translate(saved.error);
}

/** Takes MiB/s and saves bytes a second. Empty is 0, no limit. */
export function SpeedLimitField({ value, save, ...field }: NumberFieldProps): ReactNode {
  return (
    <CommitField
      {...field}
      inline
      value={speedLimitText(value)}
      commit={(text) => saveParsed(parseSpeedLimit(text), save)}
      input={{ type: 'number', min: 0, step: 'any', placeholder: t`No limit` }}
    />
  );
}

interface CountFieldProps extends NumberFieldProps {
  max: number;
  /** What applies while the field is empty, which is saved as 0. Without it, a count is required. */
  fallback?: number | string;
}

export function CountField({ value, save, max, fallback, ...field }: CountFieldProps): ReactNode {
  return (
    <CommitField
      {...field}
      inline
      value={value === 0 ? '' : String(value)}
      commit={(text) => saveParsed(fallback && text === '' ? 0 : parseCount(text, max), save)}
      input={{ type: 'number', min: 1, max, placeholder: fallback?.toString() }}
    />
  );
}
