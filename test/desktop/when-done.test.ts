import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { WhenDone } from '../../main/desktop/when-done/when-done.ts';

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function setUp({ alwaysQuits = false, canSave = true } = {}) {
  let totals = { running: 1, queued: 0 };
  const steps = [];
  const whenDone = new WhenDone({
    totals: () => totals,
    alwaysQuits: () => alwaysQuits,
    save: async () => steps.push('save') > 0 && canSave,
    carryOut: (action) => steps.push(action),
  });
  const become = (next, hasJustEnded = false) => {
    totals = { running: 0, queued: 0, ...next };
    whenDone.update(hasJustEnded);
  };
  return { whenDone, steps, become, end: (next = {}) => become(next, true) };
}
const pass = (seconds) => vi.advanceTimersByTimeAsync(seconds * 1000);

test('it waits for work on finished files, counts down, saves, acts, and forgets the choice', async () => {
  const { whenDone, steps, become, end } = setUp();
  whenDone.choose('shutDown');
  end({ followUps: 1 });
  await pass(600);
  become({});
  await pass(59);
  expect(steps).toEqual([]);
  await pass(1);
  end();
  await pass(600);
  expect(steps).toEqual(['save', 'shutDown']);
});

test('new work cancels the countdown and keeps the choice; a pause is no end', async () => {
  const { whenDone, steps, become, end } = setUp();
  whenDone.choose('sleep');
  end();
  become({ queued: 1 });
  become({ paused: 1 });
  await pass(600);
  expect([steps, whenDone.state]).toEqual([[], { action: 'sleep', dueAt: null }]);
  end();
  await pass(60);
  expect(steps).toEqual(['save', 'sleep']);
});

test('nothing happens if the list cannot be saved, or just after the computer slept through the countdown', async () => {
  const { whenDone, steps, end } = setUp({ canSave: false });
  whenDone.choose('shutDown');
  end();
  vi.setSystemTime(Date.now() + 3_600_000);
  await pass(60);
  expect(steps).toEqual([]);
  await pass(60);
  expect(steps).toEqual(['save']);
});

test('the setting quits at once, unless this once is different or was cancelled', () => {
  const { whenDone, steps, end } = setUp({ alwaysQuits: true });
  whenDone.choose('sleep');
  end();
  whenDone.choose('nothing');
  expect([steps, whenDone.state]).toEqual([[], { action: 'quit', dueAt: null }]);
  end();
  expect(steps).toEqual(['quit']);
});
