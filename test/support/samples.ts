import { KiB, MiB } from '../../common/limits.ts';
import { seededContent } from './content.ts';

/** Large enough to be split, and not a round size. */
export const FILE = seededContent(4 * MiB + 321, 'file');
export const SAME_SIZE_FILE = seededContent(FILE.size, 'another file');
export const SMALL_FILE = seededContent(20 * KiB + 7, 'small');

/** Slow enough that more connections save time on FILE. */
export const PACED = { rate: 1.5 * MiB };
