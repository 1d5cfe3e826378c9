import { expect, test } from 'vitest';
import { MiB } from '../../common/limits.ts';
import { AutoLimit } from '../../main/engine/limits/auto-limit.ts';

const STEP_MS = 100;

/** A link with an endless queue, of which others take `othersAt(now)`. Gives the limit's share and the delay by step. */
function simulate(link: number, baseMs: number, othersAt = (_now: number) => 0, seconds = 60) {
  const auto = new AutoLimit();
  auto.isOn = true;
  const answers: { at: number; ms: number }[] = [];
  const steps = [];
  let queued = 0;
  for (let now = 0; now < seconds * 1000; now += STEP_MS) {
    const free = link * (1 - othersAt(now));
    const arrived = Math.min(queued + (auto.limit.rate * STEP_MS) / 1000, (free * STEP_MS) / 1000);
    queued += (auto.limit.rate * STEP_MS) / 1000 - arrived;
    const delayMs = (queued / link) * 1000;
    answers.push({ at: now + baseMs + delayMs, ms: baseMs + delayMs });
    auto.delivered(arrived, now);
    while (answers[0]?.at <= now) auto.answered('host', answers.shift().ms, now);
    steps.push({ share: (arrived * 1000) / STEP_MS / link, delayMs });
  }
  return steps;
}
const mean = (steps, figure) => steps.reduce((sum, step) => sum + step[figure], 0) / steps.length;

test.for([
  [0.25 * MiB, 200],
  [1.2 * MiB, 40],
  [100 * MiB, 10],
])('takes most of an idle link of %i bytes a second, and keeps its delay low', ([link, baseMs]) => {
  const steps = simulate(link, baseMs).slice(100);
  expect(mean(steps, 'share')).toBeGreaterThan(0.85);
  expect(mean(steps, 'delayMs')).toBeLessThan(60);
});

test('makes way for other traffic, and comes back when it has gone', () => {
  const steps = simulate(2 * MiB, 40, (now) => (now > 15_000 && now < 35_000 ? 0.6 : 0));
  expect(mean(steps.slice(200, 350), 'delayMs')).toBeLessThan(60);
  expect(mean(steps.slice(500), 'share')).toBeGreaterThan(0.85);
});
