import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { ClipboardWatcher } from '../../main/desktop/clipboard/clipboard-watcher.ts';
import { copiedLinks } from '../../main/desktop/clipboard/copied-links.ts';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

test('only links newly copied in other programs are offered, and nothing runs while off', async () => {
  let text = 'http://h/before';
  const offers = [];
  const writeText = (value) => {
    text = value;
  };
  const watcher = new ClipboardWatcher({ readText: async () => text, writeText }, (links) => offers.push(...links));
  const copy = (value) => {
    text = value;
    return vi.advanceTimersByTimeAsync(3000);
  };
  expect(vi.getTimerCount()).toBe(0);
  watcher.setWatching(true);
  for (const value of [text, '', 'http://h/before', 'http://h/new', 'a password']) await copy(value);

  await watcher.copy('http://h/ours');
  await copy(text);
  watcher.setFocus(true);
  await copy(text);
  await copy('http://h/selected');
  text = 'http://h/selected-just-before-leaving';
  watcher.setFocus(false);
  await copy(text);
  text = 'http://h/copied-just-before-coming';
  watcher.setFocus(true);
  await copy(text);
  watcher.setFocus(false);

  watcher.setWatching(false);
  expect(vi.getTimerCount()).toBe(0);
  await copy('http://h/while-off');
  watcher.setWatching(true);
  await copy(text);
  expect(offers).toEqual(['http://h/new', 'http://h/copied-just-before-coming']);
});

test('of copied text, only lines that are web links count', () => {
  const text = ' HTTPS://h/a \r\nsecret\ngopher://h/b\nfile:///c\nhttp://[\nsee http://h/d\nhttp://h/e\nhttp://h/e';
  expect(copiedLinks(text)).toEqual(['HTTPS://h/a', 'http://h/e']);
});
