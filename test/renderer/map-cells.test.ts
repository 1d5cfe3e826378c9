import { expect, test } from 'vitest';
import { mapCells } from '../../renderer/details/map-cells.ts';

test('a cell is whole only when ranges cover all of it, and live under a connection', () => {
  expect(
    mapCells(
      100,
      [
        [0, 10],
        [10, 39],
        [60, 65],
      ],
      [65],
      5,
    ),
  ).toEqual(['whole', 'partial', 'missing', 'live', 'missing']);
});

test('a file with fewer bytes than cells has no gaps', () => {
  expect(mapCells(2, [[0, 1]], [], 4)).toEqual(['whole', 'whole', 'missing', 'missing']);
});
