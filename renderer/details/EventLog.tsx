import type { ReactNode } from 'react';
import type { LogEntry } from '../../common/downloads.ts';
import { plainText } from '../../common/format.ts';
import { Section } from './Section.tsx';

const TIME = new Intl.DateTimeFormat(undefined, { timeStyle: 'medium', hourCycle: 'h23' });

export function EventLog({ log }: { log: LogEntry[] }): ReactNode {
  if (log.length === 0) return null;
  return (
    <Section title="Events">
      <ul className="details-log">
        {[...log].reverse().map(({ at, text }, index) => (
          <li key={index}>
            <span className="figures" title={new Date(at).toLocaleString()}>
              {TIME.format(at)}
            </span>
            <span className="prose">{plainText(text)}</span>
          </li>
        ))}
      </ul>
    </Section>
  );
}
