import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { readLaunchRequest } from '../../main/desktop/launch-request.ts';

const cwd = resolve('/home/ada');
const read = (args, namesAppFolder = false) => readLaunchRequest({ args, cwd, namesAppFolder });

test("passes over Chromium's switches and the app folder", () => {
  const args = ['--inspect=0', '--no-sandbox', '/opt/sluice', 'https://a.test/1', '--lang=de', 'a.test/2'];
  expect(read(args, true)).toEqual({ links: ['https://a.test/1', 'a.test/2'] });
});

test.each([[['--dir', 'isos', 'a.test/1']], [['a.test/1', '--dir=isos']]])('resolves the folder in %j', (args) => {
  expect(read(args)).toEqual({ links: ['a.test/1'], dir: resolve(cwd, 'isos') });
});

test.each([[['a.test/1', '--dir']], [['--dir=', 'a.test/1']]])('adds nothing when %j lacks its folder', (args) => {
  expect(read(args)).toEqual({ links: [], problem: 'no-folder' });
});
