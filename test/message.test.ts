import { expect, test } from 'vitest';
import { SluiceError, toOutcome, toProblem, unwrap } from '../common/errors.ts';
import { byteSize, count, duration, msg } from '../common/message.ts';

test('a message has its English text, and a key that is the same whatever the values', () => {
  const missing = (dir) => msg`The folder ${dir} is missing.`;
  expect(missing('/a')).toEqual({
    message: 'The folder /a is missing.',
    key: 'The folder {{0}} is missing.',
    values: ['/a'],
  });
  expect(missing('{{0}} $&')).toMatchObject({ message: 'The folder {{0}} $& is missing.', key: missing('/a').key });
});

test('counts, sizes and durations stay numbers', () => {
  const { message, values } = msg`${count(1200, 'file')} of ${byteSize(2048)} took ${duration(61)} on port ${8080}.`;
  expect(message).toBe('1,200 files of 2.00 KiB took 1 min 01 s on port 8080.');
  expect(values).toEqual([{ count: 1200, noun: 'file' }, { bytes: 2048 }, { seconds: 61 }, 8080]);
});

test('a nested error gives its message alone, and the whole survives being sent', async () => {
  const cause = new SluiceError('network', msg`Could not reach ${'a.test'}.`, { cause: new Error('secret') });
  const error = new SluiceError('network', msg`${cause} Try again.`, { cause });
  const sent = JSON.parse(JSON.stringify(await toOutcome(() => Promise.reject(error))));
  expect(error.cause).toBe(cause);
  expect(sent.error).toEqual({
    code: 'network',
    message: 'Could not reach a.test. Try again.',
    key: '{{0}} Try again.',
    values: [{ message: 'Could not reach a.test.', key: 'Could not reach {{0}}.', values: ['a.test'] }],
  });
  expect(await toOutcome(() => unwrap(sent))).toEqual(sent);
});

test('a stored problem without a key keeps its English text', () => {
  const stored = JSON.parse('{"code":"not-found","message":"It is gone."}');
  expect(toProblem(new SluiceError(stored.code, stored))).toEqual(stored);
  expect(msg`${count(1, 'file')} failed. ${stored}`.message).toBe('1 file failed. It is gone.');
});
