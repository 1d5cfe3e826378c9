import { expect, test } from 'vitest';
import { fitToScreens } from '../../main/desktop/window-place/fit.ts';

const box = (x, y, width, height) => ({ x, y, width, height });
const primary = box(0, 30, 1600, 970);
const left = box(-1280, 0, 1280, 720);

test.each([
  ['a first window is centred', undefined, box(280, 175, 1040, 680)],
  ['a place on a second screen is kept', box(-1000, 50, 800, 500), box(-1000, 50, 800, 500)],
  ['a window of an unplugged screen comes to the primary', box(3000, 0, 800, 500), box(400, 265, 800, 500)],
  ['a title bar under the panel comes out', box(1500, -200, 800, 500), box(800, 30, 800, 500)],
  ['a window larger than its screen shrinks', box(-1280, 0, 1400, 900), left],
  ['a tiny window grows', box(10, 40, 1, 1), box(10, 40, 560, 380)],
])('%s', (_, saved, expected) => {
  expect(fitToScreens(saved, primary, [primary, left])).toEqual(expected);
});
