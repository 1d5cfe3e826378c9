import assert from 'node:assert/strict';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RangeSet } from '../../common/range-set.ts';
import { type Lease, Ledger } from '../../main/engine/file/ledger/ledger.ts';
import { SEEDED } from '../support/properties.ts';

const share = fc.double({ min: 0, max: 1, noNaN: true, maxExcluded: true });
const step = fc.record({
  kind: fc.constantFrom(
    'lend',
    'split',
    'race',
    'advance',
    'advance',
    'finish',
    'extend',
    'overrun',
    'fail',
    'save',
    'restore',
  ),
  who: share,
  amount: share,
});

/** Drives a ledger beside a plain count of how often each byte was handed to the disk. */
function simulation(size: number) {
  let leases: Lease[] = [];
  const forget = (gone: Lease) => {
    leases = leases.filter((lease) => lease !== gone);
  };
  let ledger = new Ledger(size, [], forget);
  let writes = new Uint8Array(size);
  let saved = { ranges: ledger.received(), writes: writes.slice() };

  function advance(lease: Lease, bytes: number) {
    for (const [start, end] of ledger.advance(lease, bytes)) for (let at = start; at < end; at++) writes[at]++;
  }

  function apply({ kind, who, amount }) {
    const lease = leases[Math.floor(who * leases.length)];
    const left = lease ? lease.end - lease.position : 0;
    if (kind === 'lend') leases.push(...[ledger.lend() ?? []].flat());
    if (kind === 'save') saved = { ranges: ledger.received(), writes: writes.slice() };
    if (kind === 'restore')
      [ledger, writes, leases] = [new Ledger(size, saved.ranges, forget), saved.writes.slice(), []];
    if (!lease) return;
    if (kind === 'split' && left > 1 && !lease.rival) {
      leases.push(ledger.split(lease, lease.position + 1 + Math.floor(amount * (left - 1))));
    }
    if (kind === 'race' && left > 0 && !lease.rival) leases.push(ledger.race(lease));
    if (kind === 'advance' && left > 0) advance(lease, 1 + Math.floor(amount * left));
    if (kind === 'finish' && left > 0) advance(lease, left);
    if (kind === 'extend' || kind === 'overrun') ledger.extend(lease, size, kind === 'overrun');
    if (kind === 'fail') {
      ledger.release(lease);
      forget(lease);
    }
  }

  function check() {
    const free = ledger.free();
    for (let at = 0; at < size; at++) {
      const holders = leases.filter(({ position, end }) => position <= at && at < end);
      const isFree = free.some(([start, end]) => start <= at && at < end);
      assert.ok(writes[at] <= 1, `byte ${at} was written twice`);
      assert.equal(isFree, writes[at] === 0 && holders.length === 0, `byte ${at} is lost or wrongly free`);
      if (writes[at] === 0 && holders.length > 1) assert.deepEqual([holders.length, holders[0].rival], [2, holders[1]]);
    }
    assert.equal(ledger.receivedBytes, writes.filter(Boolean).length);
  }

  function finish() {
    for (const lease of leases) ledger.release(lease);
    for (let lease = ledger.lend(); lease; lease = ledger.lend()) advance(lease, lease.end - lease.position);
    assert.ok(ledger.isComplete && writes.every((count) => count === 1));
  }
  return { apply, check, finish };
}

test('every byte is written exactly once, under any order of split, race, extend, fail and restore', () => {
  const property = fc.property(
    fc.integer({ min: 0, max: 120 }),
    fc.array(step, { maxLength: 80, size: 'max' }),
    (size, steps) => {
      const { apply, check, finish } = simulation(size);
      for (const next of steps) {
        apply(next);
        check();
      }
      finish();
    },
  );
  fc.assert(property, SEEDED);
});

test('a range set agrees with a plain set of bytes', () => {
  const range = fc.tuple(fc.nat(100), fc.nat(20)).map(([start, length]) => [start, start + length] as const);
  const property = fc.property(fc.array(range), (ranges) => {
    const bytesOf = (list) =>
      list.flatMap(([start, end]) => Array.from({ length: end - start }, (_, at) => start + at));
    const list = new RangeSet(ranges).list();
    expect(bytesOf(list)).toEqual([...new Set<number>(bytesOf(ranges))].sort((a, b) => a - b));
    expect(list.every(([start], index) => index === 0 || start > list[index - 1][1])).toBe(true);
  });
  fc.assert(property, SEEDED);
});

test('a flowing reply runs over leases that have brought nothing, raced or not', () => {
  const revoked: Lease[] = [];
  const ledger = new Ledger(100, [], (lease) => revoked.push(lease));
  const first = ledger.lend();
  const second = ledger.split(first, 50);
  const third = ledger.race(second);
  ledger.advance(first, 50);
  expect(ledger.extend(first, 100)).toBe(true);
  expect([first.end, revoked]).toEqual([100, [second, third]]);
});

test('offsets beyond 4 GiB stay exact', () => {
  const size = 2 ** 40 + 1;
  const ledger = new Ledger(size, [[0, 2 ** 32 + 1]]);
  const lease = ledger.split(ledger.lend(), 2 ** 40);
  expect(ledger.advance(lease, 1)).toEqual([[2 ** 40, size]]);
});
