import { type ReactNode, useEffect, useRef } from 'react';
import type { Settings } from '../../common/settings.ts';
import { t, tAs } from '../language/t.ts';
import { SegmentsField } from '../ui/Choice.tsx';
import { CommitField } from '../ui/CommitField.tsx';
import { SpeedLimitField } from '../ui/NumberFields.tsx';
import { AutoLimitField } from './AutoLimitField.tsx';
import { type SectionProps, useSaveSettings } from './use-save-settings.ts';

type Schedule = Settings['schedule'];

const MODES: Record<Schedule['mode'], { label: string; hint: string }> = {
  off: { label: t`Off`, hint: t`The queue runs at any hour.` },
  run: { label: tAs('schedule')`Run`, hint: t`The queue runs only in these hours.` },
  limit: { label: tAs('schedule')`Limit`, hint: t`The queue slows down in these hours.` },
};

function describeEnd({ from, to }: Schedule): string {
  if (from === to) return t`The whole day.`;
  return to < from ? t`On the next day.` : t`On the same day.`;
}

export function SpeedSettings({ settings }: SectionProps): ReactNode {
  const { set, save, commit } = useSaveSettings();
  const { schedule } = settings;

  // The schedule is saved whole, so a change must build on one that is still on its way.
  const latest = useRef(schedule);
  useEffect(() => {
    latest.current = schedule;
  }, [schedule]);
  function changed(change: Partial<Schedule>): Partial<Settings> {
    latest.current = { ...latest.current, ...change };
    return { schedule: latest.current };
  }

  const timeField = (key: 'from' | 'to', label: string, hint: string): ReactNode => (
    <CommitField
      inline
      label={label}
      hint={hint}
      value={schedule[key]}
      commit={async (time) => (/^\d\d:\d\d$/.test(time) ? commit(changed({ [key]: time })) : t`Enter a full time.`)}
      input={{ type: 'time' }}
    />
  );

  return (
    <>
      <SpeedLimitField
        label={t`Speed limit`}
        hint={t`In MiB/s, shared by all downloads.`}
        value={settings.speedLimit}
        save={(speedLimit) => save({ speedLimit })}
      />
      <AutoLimitField
        isOn={settings.autoLimit}
        hint={t`Leaves room for calls and browsing. Only for resumable HTTP downloads.`}
      />
      <hr />
      <SegmentsField
        label={t`Schedule`}
        hint={MODES[schedule.mode].hint}
        options={MODES}
        value={schedule.mode}
        onChange={(mode) => set(changed({ mode }))}
      />
      {schedule.mode !== 'off' && (
        <>
          {timeField('from', tAs('time')`From`, t`Every day.`)}
          {timeField('to', t`Until`, describeEnd(schedule))}
        </>
      )}
      {schedule.mode === 'limit' && (
        <SpeedLimitField
          label={t`Limit in these hours`}
          hint={t`In MiB/s. The lower of the two limits applies.`}
          value={schedule.speedLimit}
          save={(speedLimit) => save(changed({ speedLimit }))}
        />
      )}
    </>
  );
}
