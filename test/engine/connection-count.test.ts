import { expect, test } from 'vitest';
import { GiB, MiB } from '../../common/limits.ts';
import { ConnectionCount } from '../../main/engine/file/connections/connection-count.ts';

/** Runs the policy against a network given as the total rate for a count, and returns the count at each tick. */
function counts(
  rateFor: (count: number, now: number) => number,
  { seconds = 5, setupMs = 100, ceiling = 32, isHeld = false } = {},
) {
  const policy = new ConnectionCount({ now: 0, ceiling, remaining: 100 * GiB, setupMs, isLimited: isHeld });
  const seen: number[] = [];
  let received = 0;
  for (let now = 0; now < seconds * 1000; now += 25) {
    received += rateFor(policy.target, now) / 40;
    policy.observe({ now, received, live: policy.target, isHeld, windowMs: 250 });
    seen.push(policy.target);
  }
  return seen;
}
const usual = (seen: number[]) => seen.toSorted((a, b) => a - b)[seen.length >> 1];

test('reaches the ceiling within two seconds while throughput rises', () => {
  expect(counts((count) => count * MiB, { ceiling: 128, seconds: 2 }).at(-1)).toBe(128);
});

test('comes down to the count that fills the link', () => {
  expect(usual(counts((count) => Math.min(count, 4) * MiB, { seconds: 120 }))).toBe(4);
});

test.for([2, 4, 16, 32])('trying fewer costs under 1% where %i connections are all needed', (needed) => {
  const share = (count) => Math.min(count, needed) / needed;
  for (const seconds of [12, 20, 60]) {
    const seen = counts((count) => share(count) * 16 * MiB, { seconds }).slice(40);
    expect(seen.reduce((sum, count) => sum + share(count), 0) / seen.length).toBeGreaterThan(0.99);
  }
});

test('stays low on a near, fast link that one connection fills', () => {
  expect(Math.max(...counts(() => 500 * MiB, { setupMs: 1 }))).toBeLessThanOrEqual(2);
});

test('grows again when connections become slow', () => {
  const rate = (count, now) => (now < 2000 ? 500 * MiB : count * MiB);
  expect(counts(rate, { setupMs: 1, seconds: 8 }).at(-1)).toBe(32);
});

test('adds nothing under a speed limit', () => {
  expect(Math.max(...counts(() => MiB, { isHeld: true, seconds: 60 }))).toBe(1);
});
