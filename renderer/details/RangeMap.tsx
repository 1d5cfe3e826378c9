import type { ReactNode } from 'react';
import type { DownloadDetails } from '../../common/downloads.ts';
import { countOf, formatBytes, formatPercent, formatSpeed } from '../../common/format.ts';
import { mapCells } from './map-cells.ts';
import { Section } from './Section.tsx';

const CELLS = 32 * 5;

export function RangeMap({ details: { download, ranges, connections } }: { details: DownloadDetails }): ReactNode {
  const { size, received } = download;
  if (!size) return null;
  const positions = connections.map(({ position }) => position);
  const summary = `${formatPercent(received / size)} of the file, in ${countOf(ranges.length, 'range')}`;
  return (
    <Section title="File map" note={formatPercent(received / size)}>
      <div className="range-map" role="img" aria-label={summary}>
        {mapCells(size, ranges, positions, CELLS).map((cell, index) => (
          <span key={index} data-cell={cell} />
        ))}
      </div>
      {connections.length > 0 && (
        <details className="details-connections">
          <summary>{countOf(connections.length, 'connection')}</summary>
          <ul className="figures">
            {connections.map(({ host, position, speed }, index) => (
              <li key={index}>
                <span className="truncate">{host}</span>
                <span>at {formatBytes(position)}</span>
                <span>{formatSpeed(speed)}</span>
              </li>
            ))}
          </ul>
        </details>
      )}
    </Section>
  );
}
