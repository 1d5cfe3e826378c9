import { expect, test } from 'vitest';
import { batchText } from '../../main/desktop/progress/batch-text.ts';
import { BatchTracker } from '../../main/desktop/progress/batch-tracker.ts';

const row = (name, status, finishedAt = null) => ({ id: name, name, status, finishedAt });
const changes = (changed, totals = {}) => ({
  changed,
  removed: [],
  totals: { running: 0, queued: 0, isHeld: false, ...totals },
});
const NOTHING = { completed: [], isDone: false };

test('a batch is reported once, when the queue comes to rest', () => {
  const tracker = new BatchTracker(100);
  const [a, b] = [row('a', 'completed', 101), row('b', 'failed', 102)];
  expect(tracker.take(changes([a], { running: 1 }))).toEqual({ completed: [a], isDone: false });
  expect(tracker.take(changes([b]))).toEqual({ completed: [], batch: { completed: [a], failed: [b] }, isDone: true });
  expect(tracker.take(changes([a, b]))).toEqual(NOTHING);
});

test('an empty start and files of an earlier run are no news', () => {
  expect(new BatchTracker(100).take(changes([]))).toEqual(NOTHING);
  expect(new BatchTracker(100).take(changes([row('old', 'completed', 99)]))).toEqual(NOTHING);
});

test.each([
  ['held by the schedule', [], { queued: 1, isHeld: true }],
  ['paused', [row('b', 'paused')], {}],
  ['cancelled', [row('b', 'cancelled', 101)], {}],
])('a queue that is %s is reported but not done', (_, others, totals) => {
  const a = row('a', 'completed', 101);
  const news = new BatchTracker(100).take(changes([a, ...others], totals));
  expect(news).toEqual({ completed: [a], batch: { completed: [a], failed: [] }, isDone: false });
});

test('a failure that was retried with success is not mentioned', () => {
  const tracker = new BatchTracker(100);
  tracker.take(changes([row('a', 'failed', 101)], { running: 1 }));
  const { batch } = tracker.take(changes([row('a', 'completed', 102)]));
  expect(batchText(batch)).toEqual({ title: 'Download finished', body: 'a' });
});

test('the text names a few files, and the reason for a lone failure', () => {
  const completed = [...'abcde'].map((name) => row(name, 'completed'));
  const failed = [{ ...row('f', 'failed'), problem: { message: 'Gone.' } }];
  expect(batchText({ completed, failed: [] })).toEqual({ title: '5 downloads finished', body: 'a, b, c and 2 more' });
  expect(batchText({ completed: [], failed })).toEqual({ title: 'Download failed', body: 'f\nGone.' });
});

test('a folder counts once, while each of its files is still marked', () => {
  const tracker = new BatchTracker(100);
  const folder = (status, finishedAt) => ({ ...row('Trip', status, finishedAt), group: {} });
  const [a, b] = [102, 103].map((at) => ({ ...row(`file ${at}`, 'completed', at), groupId: 'Trip' }));
  expect(tracker.take(changes([folder('queued', 101)], { queued: 2 }))).toEqual(NOTHING);
  expect(tracker.take(changes([a, folder('active', 102)], { running: 1 })).completed).toEqual([a]);
  const { completed, batch } = tracker.take(changes([b, folder('completed', 103)]));
  expect([completed, batchText(batch)]).toEqual([[b], { title: 'Download finished', body: 'Trip' }]);
  expect(tracker.take({ ...changes([folder('completed', 102)]), removed: [b.id] })).toEqual(NOTHING);
});
