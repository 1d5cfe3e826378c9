import { setImmediate } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { followService } from '../../renderer/bridge/follow-service.ts';

function follow() {
  const seen = [];
  const requests = [];
  let listener = null;
  followService(
    {
      commands: { snapshot: () => new Promise((resolve, reject) => requests.push({ resolve, reject })) },
      subscribe(subscriber) {
        listener = subscriber;
        return () => (listener = null);
      },
    },
    {
      reset: ({ sequence }) => seen.push(`snapshot ${sequence}`),
      apply: ({ payload }) => seen.push(`changes ${payload.sequence}`),
      fail: ({ message }) => seen.push(message),
    },
  );
  return {
    seen,
    requests,
    emit: (sequence) => listener?.({ type: 'changes', payload: { sequence } }),
    async answer(sequence) {
      requests.shift().resolve({ ok: true, data: { sequence } });
      await setImmediate();
    },
  };
}

test('of the batches that overtake a snapshot, only those newer than it are applied', async () => {
  const { seen, emit, answer } = follow();
  emit(4);
  emit(5);
  await answer(4);
  emit(6);
  expect(seen).toEqual(['snapshot 4', 'changes 5', 'changes 6']);
});

test('a missed batch brings a fresh snapshot', async () => {
  const { seen, emit, answer } = follow();
  await answer(1);
  emit(3);
  emit(4);
  await answer(3);
  expect(seen).toEqual(['snapshot 1', 'snapshot 3', 'changes 4']);
});

test('a broken bridge is reported', async () => {
  const { seen, requests } = follow();
  requests[0].reject(new Error('gone'));
  await setImmediate();
  expect(seen).toEqual([expect.stringContaining('gone')]);
});
