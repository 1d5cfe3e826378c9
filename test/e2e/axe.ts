import { expect, type Page } from '@playwright/test';
import axe from 'axe-core';

/** Fails on any serious or critical violation in what the page shows now, in the light scheme and in the dark. */
export async function expectAccessible(page: Page): Promise<void> {
  // Evaluated, since the page's policy refuses an added script element.
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    const violations = await page.evaluate(async () => {
      // Contrast measured in the middle of a transition would be wrong.
      const ending = document.getAnimations().filter(({ effect }) => effect?.getTiming().iterations !== Infinity);
      await Promise.allSettled(ending.map(({ finished }) => finished));
      return (await (window as unknown as { axe: typeof axe }).axe.run({ preload: false })).violations;
    });
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ target, failureSummary }) => `${id} at ${target}: ${failureSummary}`));
    expect(serious, `axe, ${colorScheme} scheme`).toEqual([]);
  }
  await page.emulateMedia({ colorScheme: null, reducedMotion: null });
}
