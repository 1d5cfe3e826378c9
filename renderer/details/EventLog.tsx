import type { ReactNode } from 'react';
import type { LogEntry } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { formatDate, t, translate } from '../language/t.ts';
import { Section } from './Section.tsx';

const TIME: Intl.DateTimeFormatOptions = { timeStyle: 'medium', hourCycle: 'h23' };

export function EventLog({ log }: { log: LogEntry[] }): ReactNode {
  if (log.length === 0) return null;
  return (
    <Section title={t`Events`}>
      <ul className="details-log">
        {[...log].reverse().map((entry, index) => (
          <li key={index}>
            <span className="figures" title={formatDate(entry.at, { dateStyle: 'medium', timeStyle: 'medium' })}>
              {formatDate(entry.at, TIME)}
            </span>
            <span className="prose">{plainText(translate(entry))}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
