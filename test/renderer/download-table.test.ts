import fc from 'fast-check';
import { expect, test } from 'vitest';
import { STATUSES } from '../../common/downloads.ts';
import { applyChanges, createTable } from '../../renderer/state/download-table.ts';
import { sampleDownload } from './sample-download.ts';

test('lists the queue in its order, then the history latest first', () => {
  const table = createTable([
    sampleDownload('old', { status: 'completed', order: 0, finishedAt: 10 }),
    sampleDownload('second', { order: 3 }),
    sampleDownload('recent', { status: 'failed', order: 1, finishedAt: 20 }),
    sampleDownload('first', { status: 'paused', order: 2 }),
  ]);
  expect(table.ids).toEqual(['first', 'second', 'recent', 'old']);
});

test('progress leaves the order, the counts and other rows as the same objects', () => {
  const rows = [sampleDownload('a', { status: 'active' }), sampleDownload('b', { order: 1 })];
  const before = createTable(rows);
  const after = applyChanges(before, { changed: [{ ...rows[0], received: 5 }], removed: [] });
  expect(after.ids).toBe(before.ids);
  expect(after.counts).toBe(before.counts);
  expect(after.rows.get('b')).toBe(rows[1]);
  expect(after.rows.get('a').received).toBe(5);
});

test('any run of batches gives the table that a fresh snapshot would', () => {
  const id = fc.nat(7);
  const row = fc
    .tuple(id, fc.constantFrom(...STATUSES), fc.nat(3), fc.nat(3))
    .map(([n, status, place, finishedAt]) => sampleDownload(String(n), { status, order: place * 8 + n, finishedAt }));
  const batch = fc.record({ changed: fc.array(row), removed: fc.array(id.map(String), { maxLength: 2 }) });
  fc.assert(
    fc.property(fc.array(batch), (batches) => {
      const truth = new Map();
      let table = createTable([]);
      for (const changes of batches) {
        for (const changed of changes.changed) truth.set(changed.id, changed);
        for (const removed of changes.removed) truth.delete(removed);
        table = applyChanges(table, changes);
        expect(table).toEqual(createTable([...truth.values()]));
      }
    }),
  );
});
