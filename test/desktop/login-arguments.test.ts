import { expect, test } from 'vitest';
import { readLaunchRequest } from '../../main/desktop/launch-request.ts';
import { isHiddenFlag, loginItemArguments } from '../../main/desktop/preferences/login-arguments.ts';

test.each([
  ['33.2.1', ['"C:\\My apps\\sluice"', '--hidden']],
  ['45.8.2', ['C:\\My apps\\sluice', '--hidden']],
])('on Electron %s, login arguments are quoted once', (version, expected) => {
  expect(loginItemArguments(['C:\\My apps\\sluice', '--hidden'], version)).toEqual(expected);
});

test.each(['--hidden', '"--hidden"'])('%s hides the window, and is no link', (flag) => {
  expect(isHiddenFlag(flag)).toBe(true);
  expect(readLaunchRequest({ args: [flag], cwd: '/', namesAppFolder: false })).toEqual({ links: [] });
});
