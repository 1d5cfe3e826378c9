/** One fixed seed, so that a failure can be repeated. */
export const SEEDED = { seed: 20_261_220, numRuns: 500 };
