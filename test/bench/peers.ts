// Sluice beside its peers, interleaved so that a slow minute of the machine falls on all alike.
import { median, type Options, TimeLimitError, timeTool, touchMemory } from './measure.ts';
import { describeSample, printResults, type Result, type Sample } from './results.ts';
import { type GroupedScenario, type Scenario, scenarios } from './scenarios.ts';
import { toolOf } from './tools.ts';

/** A peer is stopped at this multiple of the best peer's time, plus a second. */
const HOPELESS = 1.5;
/** After the first round, a peer runs again only if it came this close to the best one. */
const CONTENDER = 1.03;

/** `entrant` is a tool with any flags of its own, such as `axel -n32`. */
export async function timeScenario(scenario: Scenario, entrant: string, limitSeconds?: number): Promise<Sample> {
  const server = await scenario.serve();
  try {
    touchMemory(scenario.bytes);
    const extra = entrant === 'sluice' ? scenario.flags : entrant.split(' ').slice(1);
    const { seconds } = await timeTool(toolOf(entrant), server.hashes, { ...server, extra, limitSeconds });
    return { seconds, bytes: server.sent() / scenario.bytes, ...(await server.observe?.()) };
  } finally {
    await server.close();
  }
}

/** One run that fails must not cost the rest of the table. */
function unfinished(error: Error): Sample {
  if (error instanceof TimeLimitError) return { seconds: Infinity, stoppedAt: error.seconds };
  console.error(error.message);
  process.exitCode = 1;
  return { seconds: Infinity, hasFailed: true };
}

function medianOf(samples: Sample[]): Sample {
  if (samples.some((sample) => sample.hasFailed)) return { seconds: Infinity, hasFailed: true };
  const names = new Set(samples.flatMap(Object.keys));
  const values = (name: string) => samples.map((sample) => sample[name]).filter((value) => value !== undefined);
  return Object.fromEntries([...names].map((name) => [name, median(values(name))])) as unknown as Sample;
}

async function compare(scenario: GroupedScenario, { tools, runs, capSeconds }: Options): Promise<Result> {
  const entrants = ['sluice', ...scenario.peers].filter((entrant) => tools?.includes(toolOf(entrant)) ?? true);
  const samples = new Map<string, Sample[]>(entrants.map((entrant) => [entrant, []]));
  let bestPeerSeconds = Infinity;
  for (let run = 0; run < runs; run++) {
    for (const [entrant, own] of samples) {
      const isPeer = entrant !== 'sluice';
      if (isPeer && run > 0 && !(own[0].seconds / bestPeerSeconds <= CONTENDER)) continue;
      const limit = isPeer && run === 0 ? Math.min(capSeconds, bestPeerSeconds * HOPELESS + 1) : capSeconds;
      const sample = await timeScenario(scenario, entrant, limit).catch(unfinished);
      own.push(sample);
      if (isPeer && run === 0) bestPeerSeconds = Math.min(bestPeerSeconds, sample.seconds);
      console.error(`${scenario.key}, ${entrant}: ${describeSample(sample)}`);
    }
  }
  await scenario.close?.();
  return { scenario, medians: [...samples].map(([entrant, own]) => ({ ...medianOf(own), tool: toolOf(entrant) })) };
}

export async function comparePeers(options: Options) {
  const all = scenarios(options);
  const names = new Set(all.flatMap(({ key, group }) => [group, key]));
  const unknown = options.only?.find((name) => !names.has(name));
  if (unknown) throw new Error(`No scenario "${unknown}". There are: ${[...names].join(', ')}.`);
  const results = [];
  for (const scenario of all) {
    const isChosen = options.only?.some((name) => name === scenario.key || name === scenario.group) ?? true;
    if (isChosen) results.push(await compare(scenario, options));
  }
  printResults(results);
}
