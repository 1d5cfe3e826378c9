import { test as base } from 'vitest';
import { Rig } from './rig.ts';

/** A concurrent test with a rig of its own. */
export const test = base.extend<{ rig: Rig }>({
  // biome-ignore lint/correctness/noEmptyPattern: vitest reads a fixture's dependencies from this pattern
  rig: async ({}, use) => {
    const rig = new Rig();
    await use(rig);
    await rig.close();
  },
}).concurrent;
