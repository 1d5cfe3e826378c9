import type { Rectangle } from 'electron';

export const MIN_SIZE = { width: 560, height: 380 };
const FIRST_SIZE = { width: 1040, height: 680 };

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(value, most));

function overlap(a: Rectangle, b: Rectangle): number {
  const width = Math.min(a.x + a.width, b.x + b.width) - Math.max(a.x, b.x);
  const height = Math.min(a.y + a.height, b.y + b.height) - Math.max(a.y, b.y);
  return Math.max(0, width) * Math.max(0, height);
}

/** Wholly inside the work area that holds most of it, or else in the middle of the primary one. */
export function fitToScreens(saved: Rectangle | undefined, primary: Rectangle, areas: Rectangle[]): Rectangle {
  const touched = saved && areas.filter((area) => overlap(saved, area) > 0);
  const home = saved && touched?.sort((a, b) => overlap(saved, b) - overlap(saved, a))[0];
  const area = home ?? primary;
  const width = clamp((saved ?? FIRST_SIZE).width, MIN_SIZE.width, area.width);
  const height = clamp((saved ?? FIRST_SIZE).height, MIN_SIZE.height, area.height);
  const { x, y } = home ? saved : { x: area.x + (area.width - width) / 2, y: area.y + (area.height - height) / 2 };
  return {
    x: Math.round(clamp(x, area.x, area.x + area.width - width)),
    y: Math.round(clamp(y, area.y, area.y + area.height - height)),
    width,
    height,
  };
}
