import type { ReactNode } from 'react';
import { t } from '../language/t.ts';
import { SwitchField } from '../ui/Choice.tsx';
import { useSaveSettings } from './use-save-settings.ts';

export function AutoLimitField({ isOn, hint }: { isOn: boolean; hint: string }): ReactNode {
  const { set } = useSaveSettings();
  return (
    <SwitchField
      label={t`Yield to other traffic`}
      hint={hint}
      value={isOn}
      onChange={(autoLimit) => set({ autoLimit })}
    />
  );
}
