import { describe, expect, test } from 'vitest';
import { KiB, MiB } from '../../common/limits.ts';
import { msg } from '../../common/message.ts';
import { HostGate } from '../../main/engine/limits/host-gate.ts';
import { SpeedLimit, Throttle } from '../../main/engine/limits/throttle.ts';
import { RetryableError } from '../../main/net/retry/retryable-error.ts';
import { fakeClock } from './fake-clock.ts';

describe('a speed limit', () => {
  /** Downloads with so many connections each, on a network without limit. Gives their rates over the next seconds. */
  function downloads(shared: number, connections: number[]) {
    const clock = fakeClock();
    const limit = Object.assign(new SpeedLimit(), { rate: shared });
    const throttles = connections.map(() => new Throttle(limit, clock));
    const bytes = connections.map(() => 0);
    const pull = async (index) => {
      for (;;) {
        const granted = await throttles[index].grant(64 * KiB);
        bytes[index] += granted;
      }
    };
    for (const [index, count] of connections.entries()) for (let made = 0; made < count; made++) void pull(index);
    const rates = async (seconds = 5) => {
      bytes.fill(0);
      await clock.advance(seconds * 1000);
      return bytes.map((sum) => sum / seconds);
    };
    return { limit, throttles, rates };
  }
  const near = (rate) => expect.toSatisfy((actual) => Math.abs(actual / rate - 1) < 0.03);

  test.for([2 * KiB, MiB, 50 * MiB])('of %i is shared evenly, whatever the connection counts', async (rate) => {
    expect(await downloads(rate, [1, 16]).rates()).toEqual([near(rate / 2), near(rate / 2)]);
  });

  test('gives the others what a download with a lower limit of its own leaves', async () => {
    const { throttles, rates } = downloads(MiB, [4, 4]);
    throttles[0].own.rate = 100 * KiB;
    await rates(1);
    expect(await rates()).toEqual([near(100 * KiB), near(924 * KiB)]);
  });

  test('changes live, and tells that it is what holds the bytes', async () => {
    const { limit, throttles, rates } = downloads(10 * KiB, [2]);
    await rates();
    limit.rate = 4 * MiB;
    expect(await rates()).toEqual([near(4 * MiB)]);
    expect(throttles[0].isHolding).toBe(true);
  });
});

describe('a host', () => {
  const busy = (retryAfterMs = 0) => new RetryableError('busy', 'server-busy', msg`Busy.`, retryAfterMs);
  const takeAll = (gate, tenant) => {
    const slots = [];
    for (let slot = gate.tryTake(tenant); slot; slot = gate.tryTake(tenant)) slots.push(slot);
    return slots;
  };

  test('that refuses extra connections is asked for no more, until a later probe', async () => {
    const clock = fakeClock();
    const gate = new HostGate(clock);
    const tenant = { ceiling: 16 };
    const slots = takeAll(gate, tenant);
    for (const slot of slots.slice(0, 4)) gate.answered(slot);
    for (const slot of slots.slice(4)) {
      expect(gate.refused(slot, busy())).toBe(true);
      gate.release(slot);
    }
    expect([gate.admits, gate.tryTake({ ceiling: 16 })]).toEqual([4, undefined]);
    await clock.advance(3000);
    expect(takeAll(gate, tenant)).toHaveLength(1);
  });

  test('that asks for a pause gets it from every download', async () => {
    const clock = fakeClock();
    const gate = new HostGate(clock);
    const slot = gate.tryTake({ ceiling: 8 });
    expect(gate.refused(slot, busy(3000))).toBe(false);
    gate.release(slot);
    await clock.advance(2999);
    expect(gate.tryTake({ ceiling: 8 })).toBeUndefined();
    await clock.advance(1);
    expect(gate.tryTake({ ceiling: 8 })).toBeDefined();
  });

  test('at its ceiling makes the download with the most give way', () => {
    const gate = new HostGate(fakeClock());
    const [first, second] = [{ ceiling: 8 }, { ceiling: 8 }];
    const slots = takeAll(gate, first);
    gate.release(slots.pop());
    expect(takeAll(gate, second)).toHaveLength(1);
    for (; gate.isOverShare(first); takeAll(gate, second)) gate.release(slots.pop());
    expect(slots).toHaveLength(4);
  });
});
