// The comparison with the peers, as text.
import { printTable } from './measure.ts';
import { GROUPS, type GroupedScenario } from './scenarios.ts';

const TOOLS = ['sluice', 'curl', 'aria2', 'axel', 'wget', 'yt-dlp'];

export interface Sample {
  /** Infinity for a run that did not finish. */
  seconds: number;
  stoppedAt?: number;
  hasFailed?: boolean;
  connections?: number;
  /** Bytes carried, over the files' size. */
  bytes?: number;
  pingMs?: number;
  neighbourShare?: number;
}

export interface Result {
  scenario: GroupedScenario;
  medians: (Sample & { tool: string })[];
}

const MEASURES = {
  connections: { label: 'connections', format: String },
  bytes: { label: 'bytes', format: (ratio: number) => `${(ratio * 100).toFixed(1)}%` },
  pingMs: { label: 'ping', format: (ms: number) => `${ms.toFixed(0)} ms` },
  neighbourShare: { label: "neighbour's share", format: (share: number) => `${(share * 100).toFixed(0)}%` },
};

export type Measure = keyof typeof MEASURES;

const figure = (value?: number) => (Number.isFinite(value) && value > 0 ? value.toFixed(2) : '–');

function timeOf(sample?: Sample): string {
  if (sample?.hasFailed) return 'failed';
  return sample?.seconds === Infinity ? `over ${sample.stoppedAt.toFixed(1)}` : figure(sample?.seconds);
}

function describeMeasures(names: Measure[], sample?: Sample, peer?: Sample): string[] {
  return names
    .filter((name) => Number.isFinite(sample?.[name]))
    .map((name) => {
      const { label, format } = MEASURES[name];
      return `${label} ${format(sample[name])}${Number.isFinite(peer?.[name]) ? ` (${format(peer[name])})` : ''}`;
    });
}

export const describeSample = (sample: Sample): string =>
  sample.hasFailed
    ? 'failed'
    : [`${timeOf(sample)} s`, ...describeMeasures(Object.keys(MEASURES) as Measure[], sample)].join(', ');

function rowOf({ scenario: { title, target, shows = ['bytes'] }, medians }: Result): string[] {
  const fastestFirst = medians.toSorted((a, b) => a.seconds - b.seconds);
  const bestOf = (name: string) => fastestFirst.find(({ tool }) => tool === name);
  const [sluice, peer] = [bestOf('sluice'), fastestFirst.find(({ tool }) => tool !== 'sluice')];
  return [
    title,
    ...TOOLS.map((name) => timeOf(bestOf(name))),
    figure(sluice?.seconds / peer?.seconds),
    figure(target),
    describeMeasures(shows, sluice, peer).join(', '),
  ];
}

export function printResults(results: Result[]): void {
  const head = ['Scenario', 'Sluice', ...TOOLS.slice(1), 'Sluice / best peer', 'Target', 'Sluice (best peer)'];
  const rows = Object.entries(GROUPS).flatMap(([group, heading]) => {
    const members = results.filter(({ scenario }) => scenario.group === group);
    return members.length > 0 ? [head.map((_, column) => (column ? '' : `**${heading}**`)), ...members.map(rowOf)] : [];
  });
  printTable(head, rows);
}
