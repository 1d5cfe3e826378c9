import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Most tests wait on sockets and timers, not on the processor.
    maxWorkers: 3,
    maxConcurrency: 6,
  },
});
