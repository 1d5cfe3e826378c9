import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import type { CliResult } from '../support/cli.ts';
import { eventsOf } from '../support/outcomes.ts';
import type { Rig } from '../support/rig.ts';

/** The bytes that the last checkpoint vouches for. */
export function bytesKept(rig: Rig): number {
  const path = rig.path('file.bin.part.sluice');
  if (!existsSync(path)) return 0;
  const { ranges } = JSON.parse(readFileSync(path, 'utf8')).sidecar;
  return ranges.reduce((sum, [start, end]) => sum + end - start, 0);
}

/** A run of an unchanged file never has less than it started with or has reported, and never starts over. */
export function assertNoProgressLost(rig: Rig, result: CliResult, keptBefore: number): void {
  const counts = [
    keptBefore,
    ...eventsOf(result, 'progress').flatMap(({ size, received }) => (size === null ? [] : received)),
  ];
  const fall = counts.findIndex((count, index) => count < counts[index - 1]);
  assert.equal(fall, -1, `progress fell from ${counts[fall - 1]} to ${counts[fall]} bytes`);
  const restart = eventsOf(result, 'note').find(({ message }) => /starts over/.test(message));
  if (keptBefore > 0 || !/was deleted/.test(restart?.message ?? '')) assert.equal(restart?.message, undefined);
  if (existsSync(rig.path())) return;
  // A kill may cost what came since the last checkpoint, but Ctrl-C costs nothing.
  const least = result.code === 130 ? counts.at(-1) : keptBefore;
  assert.ok(bytesKept(rig) >= least, `${bytesKept(rig)} bytes were kept of ${least}`);
}
