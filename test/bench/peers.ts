// Sluice beside its peers, interleaved so that a slow minute of the machine falls on all alike.
import { writeFileSync } from 'node:fs';
import { chartOf } from './chart.ts';
import { median, type Options, printTable, timeTool, touchMemory } from './measure.ts';
import { type Scenario, scenarios } from './scenarios.ts';

const TOOLS = ['sluice', 'aria2', 'axel', 'curl'];

export async function timeScenario(scenario: Scenario, tool: string) {
  const server = await scenario.serve();
  try {
    touchMemory(scenario.bytes);
    const { seconds } = await timeTool(tool, server.hashes, { caFile: server.caFile, env: server.env });
    return { seconds, extra: server.sent() / scenario.bytes - 1 };
  } finally {
    await server.close();
  }
}

async function compare(scenario: Scenario, options: Options) {
  const names = ['sluice', ...scenario.peers].filter((name) => options.tools?.includes(name) ?? true);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  for (let run = 0; run < options.runs; run++) {
    for (const name of names) {
      const sample = await timeScenario(scenario, name);
      samples[name].push(sample);
      console.error(
        `${scenario.key} ${name}: ${sample.seconds.toFixed(2)} s, ${(sample.extra * 100).toFixed(1)}% extra`,
      );
    }
  }
  await scenario.close?.();
  const seconds = Object.fromEntries(names.map((name) => [name, median(samples[name].map((one) => one.seconds))]));
  return { scenario, seconds, extra: median(samples.sluice?.map((one) => one.extra) ?? []) };
}

export async function comparePeers(options: Options & { only?: string[]; chart?: string }) {
  const results = [];
  for (const scenario of scenarios(options)) {
    if (options.only?.includes(scenario.key) ?? true) results.push(await compare(scenario, options));
  }
  const figure = (value?: number) => (Number.isFinite(value) && value > 0 ? value.toFixed(2) : '–');
  printTable(
    [
      'Scenario',
      'Floor',
      'Sluice',
      'aria2',
      'axel',
      'curl',
      'Sluice / best peer',
      'Target',
      'Sluice / floor',
      'Fetched twice',
    ],
    results.map(({ scenario: { title, floorSeconds, target, peers }, seconds, extra }) => [
      title,
      figure(floorSeconds),
      ...TOOLS.map((name) => figure(seconds[name])),
      figure(seconds.sluice / Math.min(...peers.map((name) => seconds[name] ?? Infinity))),
      figure(target),
      figure(seconds.sluice / floorSeconds),
      Number.isNaN(extra) ? '–' : `${(extra * 100).toFixed(1)}%`,
    ]),
  );
  if (options.chart) writeFileSync(options.chart, chartOf(results));
}
