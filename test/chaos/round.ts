import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { MiB } from '../../common/limits.ts';
import type { CliResult, CliRun } from '../support/cli.ts';
import { seededContent } from '../support/content.ts';
import {
  hasEtagPerNode,
  hasNoValidators,
  hasOnlyDate,
  hasStrongEtag,
  hasWeakEtag,
  ignoresIfRange,
} from '../support/faults/validators.ts';
import { assertExit, assertFolder, assertSaved } from '../support/outcomes.ts';
import { seededRandom } from '../support/random.ts';
import type { Rig } from '../support/rig.ts';
import { waitFor } from '../support/wait-for.ts';
import { assertNoProgressLost, bytesKept } from './progress-watch.ts';
import { withRandomFaults } from './random-faults.ts';

export interface Totals {
  rounds: number;
  kills: number;
  pauses: number;
  faults: number;
  replacements: number;
  bursts: number;
  longSilences: number;
  staleMirrors: number;
  /** Runs that found a checkpoint to start from. */
  resumes: number;
}

const KINDS = [hasStrongEtag, hasWeakEtag, hasEtagPerNode, hasOnlyDate, hasNoValidators, ignoresIfRange];

/** The seed fixes the plan. Which request meets which fault also depends on timing, so `story` records that. */
export async function playRound(rig: Rig, seed: number, totals: Totals, story: string[]): Promise<void> {
  const random = seededRandom(seed);
  const kind = random.pick(KINDS);
  const probability = random.pick([0.1, 0.25, 0.4]);
  const anySize = () => random.int(1.5 * MiB, 5 * MiB);
  let file = seededContent(anySize(), seed);
  const server = await rig.serve(kind(file));
  story.push(`server kind ${KINDS.indexOf(kind)}, ${file.size} bytes`);

  const mirrorFlags: string[] = [];
  if (random.chance(0.25)) {
    const stale = seededContent(random.chance(0.5) ? file.size : anySize(), `${seed}/stale`);
    mirrorFlags.push('--mirror', (await rig.serve(hasStrongEtag(stale))).url());
    totals.staleMirrors++;
    story.push('a stale mirror');
  }
  let keptBefore = 0;
  /** The old file's bytes must then go. */
  let wasReplaced = false;
  const checkProgress = (result: CliResult) => wasReplaced || assertNoProgressLost(rig, result, keptBefore);

  function startRun(seconds: number, allowSilence: boolean): CliRun {
    const connections = random.pick([1, 2, 3, 4, 8, 16]);
    const rate = Math.ceil(file.size / seconds / Math.min(connections, allowSilence ? 4 : 2));
    const onFault = (name: string) => {
      totals[name.startsWith('burst') ? 'bursts' : name === 'long silence' ? 'longSilences' : 'faults']++;
      story.push(name);
    };
    const spellKind = random.pick(['burst', 'burst', 'burst', 'burst', 'long silence', ...Array(5)]);
    keptBefore = bytesKept(rig);
    // A link that is refused from its first request is rightly taken for a wrong one.
    const spell = spellKind && { kind: spellKind, from: random.int(keptBefore > 0 ? 0 : 3, 8) };
    const plan = { spell, file, probability, allowSilence, allowCrawl: connections >= 4, onFault };
    server.respond = withRandomFaults(kind(file, { rate }), { ...plan, random: seededRandom(random.int(0, 2 ** 32)) });
    server.requests.length = 0;
    if (existsSync(rig.path('file.bin.part.sluice'))) totals.resumes++;
    story.push(`RUN with ${connections} connections`);
    return rig.start([server.url(), '--connections', String(connections), ...mirrorFlags]);
  }

  for (let left = random.pick([1, 1, 2, 2, 3]); left > 0 && !existsSync(rig.path()); left--) {
    const run = startRun(3.5, true);
    const signal = random.pick(['SIGKILL', 'SIGKILL', 'SIGINT'] as const);
    await waitFor('the first request', () => server.requests.length > 0 || run.child.exitCode !== null);
    await Promise.race([sleep(random.int(0, 2000)), run.done]);
    const result = await run.stop(signal);
    story.push(`${signal} gave ${result.code}`);
    checkProgress(result);
    if (result.code === 0) return assertSaved(rig, result, file);
    // A signal can also land after the work is done, while the process exits.
    if (result.code !== null) assertExit(result, 130);
    totals[signal === 'SIGKILL' ? 'kills' : 'pauses']++;

    if (random.chance(0.2) && !existsSync(rig.path())) {
      file = seededContent(random.chance(0.7) ? file.size : anySize(), `${seed}/${left}`);
      totals.replacements++;
      wasReplaced = true;
      story.push(`replaced by ${file.size} bytes`);
    }
  }

  // Stopped after the file got its name, the next run may see that it is done or fetch a second copy.
  const wasNamed = existsSync(rig.path());
  const result = await startRun(0.8, false).done;
  if (!wasNamed) checkProgress(result);
  if (!wasNamed) return assertSaved(rig, result, file);
  assertExit(result, 0);
  const names = ['file.bin', 'file (1).bin'].filter((name) => existsSync(rig.path(name)));
  await assertFolder(rig, Object.fromEntries(names.map((name) => [name, file])));
}
