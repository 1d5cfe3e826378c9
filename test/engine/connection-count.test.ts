import { expect, test } from 'vitest';
import { GiB, MiB } from '../../common/limits.ts';
import { ConnectionCount } from '../../main/engine/file/connections/connection-count.ts';

const QUEUED = () => ({ roundTripMs: 90, isQueued: true });
const CLEAR = () => ({ roundTripMs: 40, isQueued: false });

/** Runs the policy against a network given as the total rate for a count, and returns the count at each tick. */
function counts(
  rateFor: (count: number, now: number) => number,
  { seconds = 5, ceiling = 32, remembered = 1, ...seen } = {},
) {
  const policy = new ConnectionCount(0, ceiling, remembered);
  const usual = {
    remaining: 100 * GiB,
    hasCheapRanges: true,
    setupMs: 100,
    burstMs: 50,
    windowMs: 250,
    linkDelay() {},
  };
  const targets: number[] = [];
  let received = 0;
  for (let now = 0; now < seconds * 1000; now += 25) {
    received += rateFor(policy.target, now) / 40;
    policy.observe({ ...usual, ...seen, now, received, live: policy.target });
    targets.push(policy.target);
  }
  return targets;
}
const median = (targets: number[]) => targets.toSorted((a, b) => a - b)[targets.length >> 1];
const capped = (count: number) => count * MiB;

test('reaches the ceiling within two seconds while each connection is capped', () => {
  expect(counts(capped, { ceiling: 128, seconds: 2, linkDelay: CLEAR }).at(-1)).toBe(128);
});

test('does not take slow start for a cap', () => {
  const slowStart = (_, now) => Math.min(12 * MiB, 0.3 * MiB * 2 ** (now / 50));
  const firstGrowthMs = 25 * counts(slowStart).findIndex((count) => count > 1);
  expect(slowStart(1, firstGrowthMs)).toBe(12 * MiB);
});

test('opens no second connection on a link with a queue, also when a neighbour halves the rate', () => {
  const shared = (count, now) => (now < 3000 ? 2 * MiB : (2 * MiB * count) / (count + 1));
  expect(Math.max(...counts(shared, { seconds: 9, linkDelay: QUEUED }))).toBe(1);
  expect(median(counts(shared, { seconds: 120, linkDelay: QUEUED }))).toBe(1);
});

test('a seek ends a try of more connections on a full link, and only there', () => {
  const afterSeek = (linkDelay) => {
    const policy = new ConnectionCount(0, 32);
    const seen = { remaining: 100 * GiB, setupMs: 100, burstMs: 50, windowMs: 250, live: 1, linkDelay };
    let now = 0;
    for (; policy.target === 1 && now < 60_000; now += 25) policy.observe({ ...seen, now, received: now * 1000 });
    const before = policy.target;
    policy.interrupted(now);
    return [before, policy.target];
  };
  expect([afterSeek(QUEUED), afterSeek(CLEAR)]).toEqual([
    [2, 1],
    [2, 2],
  ]);
});

test('finds a cap in the end although jitter looks like a queue', () => {
  expect(counts(capped, { seconds: 30, linkDelay: QUEUED }).at(-1)).toBeGreaterThan(8);
});

test('gives a failed trial back within a second, and repeats it ever more seldom', () => {
  const targets = counts(() => 10 * MiB, { seconds: 60 });
  expect(targets[40]).toBe(1);
  expect(targets.filter((count) => count > 1).length / targets.length).toBeLessThan(0.02);
});

test('gives spares back within seconds', () => {
  expect(counts((count) => Math.min(count, 4) * MiB, { seconds: 4 }).at(-1)).toBeLessThanOrEqual(5);
});

test.for([2, 4, 16, 32])('trying fewer costs under 1% where %i connections are all needed', (needed) => {
  const share = (count) => Math.min(count, needed) / needed;
  for (const seconds of [12, 20, 60]) {
    const targets = counts((count) => share(count) * 16 * MiB, { seconds }).slice(40);
    expect(targets.reduce((sum, count) => sum + share(count), 0) / targets.length).toBeGreaterThan(0.99);
  }
});

test('stays low on a near, fast link that one connection fills', () => {
  expect(Math.max(...counts(() => 500 * MiB, { setupMs: 1 }))).toBeLessThanOrEqual(2);
});

test('grows again when connections become slow', () => {
  expect(counts((count, now) => (now < 2000 ? 500 * MiB : count * MiB), { seconds: 8 }).at(-1)).toBe(32);
});

test('starts with what the host needed last time', () => {
  expect(counts(capped, { remembered: 12 })[0]).toBe(12);
});

test.for([
  ['under a speed limit', { isLimited: true }],
  ['when the end is a few round trips away', { remaining: MiB / 4 }],
])('adds nothing %s', ([, seen]) => {
  expect(Math.max(...counts(capped, { ...seen, seconds: 60 }))).toBe(1);
});
