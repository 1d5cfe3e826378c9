import { expect, test } from 'vitest';
import { withoutCovered } from '../../renderer/actions/folders.ts';
import { folderText, fractionDone } from '../../renderer/list/row-text.ts';
import { arrange } from '../../renderer/state/arrange.ts';
import { applyChanges, createTable } from '../../renderer/state/download-table.ts';
import { sampleDownload } from './sample-download.ts';

const group = { files: 2, completed: 1, failed: 0, isListing: true };
const rows = [
  sampleDownload('trip', { order: 1, status: 'active', group }),
  sampleDownload('loose.zip', { order: 2 }),
  sampleDownload('b.jpg', { order: 3, status: 'active', groupId: 'trip' }),
  sampleDownload('a.jpg', { order: 4, status: 'completed', groupId: 'trip' }),
];

test.each([
  [{}, [], 'trip loose.zip'],
  [{}, ['trip'], 'trip b.jpg a.jpg loose.zip'],
  [{ sort: 'name' }, ['trip'], 'loose.zip trip a.jpg b.jpg'],
  [{ filter: 'active' }, ['trip'], 'trip b.jpg'],
  [{ filter: 'done' }, ['trip'], ''],
  [{ filter: 'image' }, [], 'b.jpg a.jpg'],
  [{ search: 'a.jpg' }, [], 'a.jpg'],
  [{ search: 'trip' }, ['trip'], 'trip b.jpg a.jpg'],
])('the view %j with %j expanded shows "%s"', (change, expanded, ids) => {
  const view = { filter: 'all', search: '', sort: 'queue', isDescending: false, ...change };
  expect(arrange(createTable(rows), view, [], new Set(expanded)).join(' ')).toBe(ids);
});

test('a link that turns out to be a folder counts once, and as no type of file', () => {
  const table = applyChanges(createTable([sampleDownload('trip')]), { changed: rows, removed: [] });
  expect(table).toEqual(createTable(rows));
  expect(table).toMatchObject({ counts: { active: 1, queued: 1, completed: 0 }, kinds: { image: 2, other: 0 } });
});

test('a selected folder stands for its selected files', () => {
  expect(withoutCovered(rows)).toEqual(rows.slice(0, 2));
  expect(withoutCovered(rows.slice(1))).toEqual(rows.slice(1));
});

test('a folder of unknown size shows its progress in files', () => {
  expect([folderText(group), fractionDone(rows[0])]).toEqual(['1 of 2 files · listing…', 0.5]);
});
