import { expect, test } from 'vitest';
import { batchName } from '../../common/numbered-names.ts';
import { reordered } from '../../main/queue/reorder.ts';
import { scheduledLimits } from '../../main/queue/schedule.ts';

const at = (time: string) => new Date(`2026-03-01T${time}`);

test.for([
  ['23:00', '07:00', '22:59', true],
  ['23:00', '07:00', '23:00', false],
  ['23:00', '07:00', '00:00', false],
  ['23:00', '07:00', '07:00', true],
  ['09:00', '17:00', '08:59', true],
  ['09:00', '17:00', '12:00', false],
  ['09:00', '09:00', '03:00', false],
])('a queue that runs from %s to %s is, at %s, held: %s', ([from, to, now, isHeld]) => {
  const settings = { speedLimit: 0, schedule: { mode: 'run', from, to, speedLimit: 5 } };
  expect(scheduledLimits(settings, at(now))).toEqual({ isHeld, speedLimit: 0 });
});

test('in limited hours the lower of the two limits holds', () => {
  const schedule = { mode: 'limit', from: '22:00', to: '02:00', speedLimit: 5 };
  const limit = (speedLimit, now) => scheduledLimits({ speedLimit, schedule }, at(now)).speedLimit;
  expect([limit(0, '01:00'), limit(3, '01:00'), limit(9, '01:00'), limit(9, '12:00')]).toEqual([5, 3, 5, 9]);
});

test('moving into the same gap again and again keeps a strict order', () => {
  const records = ['a', 'b', 'c', 'd'].map((id, order) => ({ id, order, status: 'queued' }));
  for (let round = 0; round < 100; round++) {
    const [first, second, third, last] = records;
    for (const [record, order] of reordered(records, [last], second)) record.order = order;
    records.sort((a, b) => a.order - b.order);
    expect(records).toEqual([first, last, second, third]);
    expect(new Set(records.map(({ order }) => order)).size).toBe(4);
  }
});

test.for([
  ['photo', 'x.jpg', 'photo 07.jpg'],
  ['photo.png', 'x.jpg', 'photo 07.png'],
  ['### of many', 'x.tar.gz', '007 of many.tar.gz'],
  ['part.#', 'x', 'part.07'],
])('the seventh of twelve named %s, from %s, is %s', ([pattern, link, name]) => {
  expect(batchName(pattern, 7, 12, link)).toBe(name);
});
