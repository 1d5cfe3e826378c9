import type { Page } from '@playwright/test';

/** Sluice's own words that do not fit where they stand. Names and links, which are in a `bdi`, may be cut short. */
export const clippedTexts = (page: Page): Promise<string[]> =>
  page.evaluate(() => {
    const ruler = document.createElement('canvas').getContext('2d');
    const SELECT_ARROW_WIDTH = 16;
    const COLUMN_GAP = 12;

    function clippedInField(field) {
      const { font, paddingLeft, paddingRight } = getComputedStyle(field);
      const isSelect = field instanceof HTMLSelectElement;
      const padding = Number.parseFloat(paddingLeft) + Number.parseFloat(paddingRight);
      const room = field.clientWidth - padding - (isSelect ? SELECT_ARROW_WIDTH : 0);
      ruler.font = font;
      const texts = isSelect ? [...field.options].map(({ label }) => label) : [field.placeholder];
      return texts.filter((text) => ruler.measureText(text).width > room + 1);
    }

    function clippedInBox(element) {
      if (element.closest('bdi, textarea') || element.querySelector('bdi')) return [];
      // Its label shows whole or not at all.
      if (element.matches('.play-button')) return [];
      const hasText = [...element.childNodes].some((node) => node instanceof Text && node.data.trim());
      if (!hasText) return [];
      // Whole pixels would miss the fraction that is enough for an ellipsis.
      const range = document.createRange();
      range.selectNodeContents(element);
      const excess = range.getBoundingClientRect().width - element.getBoundingClientRect().width;
      return excess > (getComputedStyle(element).overflowX === 'visible' ? COLUMN_GAP : 0.02)
        ? [element.textContent]
        : [];
    }

    return [...(document.querySelector('[role=dialog]') ?? document.body).querySelectorAll('*')]
      .filter((element) => element.checkVisibility() && element.clientWidth > 1)
      .flatMap((element) => (element.matches('select, input') ? clippedInField(element) : clippedInBox(element)));
  });
