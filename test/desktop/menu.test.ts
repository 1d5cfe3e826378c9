import { expect, test } from 'vitest';
import { menuTemplate } from '../../main/desktop/menu-template.ts';

test.each([
  [true, 'Sluice'],
  [false, '&File'],
])('with isMac %s, Settings and Quit are in %s alone, and no key has two items', (isMac, home) => {
  const menus = menuTemplate({}, { isMac, isPackaged: true });
  const holding = (pattern) => menus.filter(({ submenu }) => submenu?.some(({ label }) => pattern.test(label)));
  expect([...holding(/^Settings/), ...holding(/^Quit/)].map(({ label }) => label)).toEqual([home, home]);
  const keys = menus.flatMap(({ submenu = [] }) => submenu.flatMap(({ accelerator }) => accelerator ?? []));
  expect(keys).toEqual([...new Set(keys)]);
});
