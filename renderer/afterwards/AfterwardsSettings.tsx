import type { ReactNode } from 'react';
import { useClient } from '../bridge/client.ts';
import { ExtractSettings } from '../extract/ExtractSettings.tsx';
import { count, t } from '../language/t.ts';
import { type SectionProps, useSaveSettings } from '../settings/use-save-settings.ts';
import { Button } from '../ui/Button.tsx';
import { SwitchField } from '../ui/Choice.tsx';
import { CommitField } from '../ui/CommitField.tsx';
import { isDesktop } from '../ui/platform.ts';
import { SelectField } from '../ui/SelectField.tsx';

const HOUR = 60;
const DAY = 24 * HOUR;
const CLEAR_MINUTES = [0, 1, HOUR, DAY, 7 * DAY, 30 * DAY];

function describeDelay(minutes: number): string {
  if (minutes === 0) return t`Never`;
  if (minutes % DAY === 0) return t`After ${count(minutes / DAY, 'day')}`;
  if (minutes % HOUR === 0) return t`After ${count(minutes / HOUR, 'hour')}`;
  return t`After ${count(minutes, 'minute')}`;
}

export function AfterwardsSettings({ settings }: SectionProps): ReactNode {
  const client = useClient();
  const { set, commit } = useSaveSettings();
  // The API can set a time that is not among the usual ones.
  const delays = [...new Set([...CLEAR_MINUTES, settings.clearFinishedMinutes])].sort((a, b) => a - b);

  async function browse(choose: (path: string) => void): Promise<void> {
    const chosen = await client.run('chooseProgram', {});
    if (chosen.ok && chosen.data) choose(chosen.data);
  }

  return (
    <>
      <ExtractSettings settings={settings} />
      <SelectField
        inline
        label={t`Clear finished downloads`}
        hint={t`They leave the list. Their files stay.`}
        options={delays.map((minutes) => ({ value: String(minutes), label: describeDelay(minutes) }))}
        value={String(settings.clearFinishedMinutes)}
        onChange={(minutes) => set({ clearFinishedMinutes: Number(minutes) })}
      />
      {isDesktop && (
        <>
          <SwitchField
            label={t`Always quit when done`}
            hint={t`To quit, sleep or shut down just once, use When done in the status bar.`}
            value={settings.quitWhenDone}
            onChange={(quitWhenDone) => set({ quitWhenDone })}
          />
          <hr />
          <CommitField
            label={t`Run a program for each finished file`}
            hint={t`It gets the file's full path as its only argument.`}
            value={settings.finishedProgram}
            commit={(finishedProgram) => commit({ finishedProgram })}
            input={{ placeholder: t`None` }}
            after={(choose) => <Button onClick={() => browse(choose)}>{t`Browse…`}</Button>}
          />
        </>
      )}
    </>
  );
}
