import { expect, test } from 'vitest';
import { KiB } from '../../common/limits.ts';
import { PieceBoundaries } from '../../main/engine/file/version/piece-boundaries.ts';

const PIECE = 16 * KiB;
const PIECES = 3000;

/** Writes the pieces from the file's end, as trial connections do, and gives the offsets that would be compared. */
function checkedOffsets(isProven) {
  const facts = { identity: { size: PIECES * PIECE }, unproven: [] };
  const boundaries = new PieceBoundaries(facts as never, []);
  for (let piece = PIECES - 1; piece >= 0; piece--) {
    boundaries.add(piece * PIECE);
    if (isProven(piece)) continue;
    boundaries.doubt();
    facts.unproven = [[piece * PIECE, facts.unproven[0]?.[1] ?? (piece + 1) * PIECE]];
  }
  return new Set(boundaries.samples().map(([start, end]) => (start + end) / 2));
}

test('every boundary of an unproven piece is compared, however many there are', () => {
  const checked = checkedOffsets((piece) => piece < 501 || piece >= 1499);
  for (let piece = 501; piece <= 1499; piece++) expect(checked).toContain(piece * PIECE);
});

test('one unproven piece does not have all the proven ones compared', () => {
  const checked = checkedOffsets((piece) => piece !== 7);
  expect([...checked]).toEqual(expect.arrayContaining([7 * PIECE, 8 * PIECE]));
  expect(checked.size).toBeLessThan(70);
});
