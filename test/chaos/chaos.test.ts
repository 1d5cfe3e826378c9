import { expect } from 'vitest';
import { Rig } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { playRound, type Totals } from './round.ts';

const ROUNDS = Number(process.env.CHAOS_ROUNDS ?? 12);
const FIRST_SEED = Number(process.env.CHAOS_SEED ?? 1);
/** Rounds mostly wait, for paced bytes and through silences. */
const AT_ONCE = 20;
const timeout = 90_000 + ROUNDS * 3000;

test(`${ROUNDS} rounds of faults, pauses and kills each end in the right file and lose no progress`, {
  timeout,
}, async () => {
  const totals: Totals = {
    rounds: 0,
    kills: 0,
    pauses: 0,
    faults: 0,
    replacements: 0,
    bursts: 0,
    longSilences: 0,
    staleMirrors: 0,
    resumes: 0,
  };
  const failures: string[] = [];
  const seeds = Array.from({ length: ROUNDS }, (_, round) => FIRST_SEED + round).values();

  async function playUntilDone() {
    for (const seed of seeds) {
      const rig = new Rig();
      const story: string[] = [];
      try {
        await playRound(rig, seed, totals, story);
      } catch (error) {
        failures.push(`CHAOS_SEED=${seed} CHAOS_ROUNDS=1: ${story.join(', ')}\n${error}`);
      }
      await rig.close();
      totals.rounds++;
    }
  }
  await Promise.all(Array.from({ length: AT_ONCE }, playUntilDone));

  const figures = Object.entries({ ...totals, failed: failures.length }).map(([name, count]) => `${count} ${name}`);
  process.stdout.write(`Chaos from seed ${FIRST_SEED}: ${figures.join(', ')}\n`);
  expect(failures.join('\n\n')).toBe('');
  expect(totals.rounds).toBeGreaterThan(0);
});
