import type { ReactNode } from 'react';
import type { DownloadDetails } from '../../common/downloads.ts';
import { byteSize, count, formatPercent, formatSpeed, t } from '../language/t.ts';
import { mapCells } from './map-cells.ts';
import { Section } from './Section.tsx';

const CELLS = 32 * 5;

export function RangeMap({ details: { download, ranges, connections } }: { details: DownloadDetails }): ReactNode {
  const { size, received } = download;
  if (!size) return null;
  const positions = connections.map(({ position }) => position);
  const summary = t`${formatPercent(received / size)} of the file, in ${count(ranges.length, 'range')}`;
  return (
    <Section title={t`File map`} note={formatPercent(received / size)}>
      <div className="range-map" role="img" aria-label={summary}>
        {mapCells(size, ranges, positions, CELLS).map((cell, index) => (
          <span key={index} data-cell={cell} />
        ))}
      </div>
      {connections.length > 0 && (
        <details className="details-connections">
          <summary>{t`${count(connections.length, 'connection')}`}</summary>
          <ul className="figures">
            {connections.map(({ host, position, speed }, index) => (
              <li key={index}>
                <span className="truncate">{host}</span>
                <span>{t`at ${byteSize(position)}`}</span>
                <span>{formatSpeed(speed)}</span>
              </li>
            ))}
          </ul>
        </details>
      )}
    </Section>
  );
}
