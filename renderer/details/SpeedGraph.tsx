import type { ReactNode } from 'react';
import { formatSpeed, t } from '../language/t.ts';
import { Section } from './Section.tsx';
import { MAX_SAMPLES } from './use-details.ts';

const HEIGHT = 100;
const HEADROOM = 0.88;
/** The first seconds are drawn wide; the graph then tightens until it holds a minute. */
const MIN_WIDTH = MAX_SAMPLES / 6;

export function SpeedGraph({ speeds }: { speeds: number[] }): ReactNode {
  const peak = Math.max(0, ...speeds);
  const last = speeds.length - 1;
  const line = speeds.map((speed, x) => `${x},${HEIGHT * (1 - (HEADROOM * speed) / (peak || 1))}`).join(' ');
  return (
    <Section title={t`Speed`} note={t`Peak ${formatSpeed(peak)}`}>
      <svg
        className="speed-graph"
        role="img"
        aria-label={t`Recent speed, at most ${formatSpeed(peak)}`}
        viewBox={`0 0 ${Math.max(last, MIN_WIDTH)} ${HEIGHT}`}
        preserveAspectRatio="none"
      >
        <polygon points={`0,${HEIGHT} ${line} ${last},${HEIGHT}`} />
        <polyline points={line} />
      </svg>
    </Section>
  );
}
