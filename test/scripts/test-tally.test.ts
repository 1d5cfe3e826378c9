import { expect, test } from 'vitest';
import { playwrightTally, summaryOf, vitestTally, withExitCode } from '../../scripts/test-tally.js';

const vitest = vitestTally({ numPassedTests: 40, numFailedTests: 0, numPendingTests: 0, numTodoTests: 0 });

test('sums both runners, and shows skipped tests above the last line', () => {
  const playwright = playwrightTally({ stats: { expected: 5, unexpected: 1, flaky: 1, skipped: 3 } });
  expect(summaryOf([withExitCode(vitest, 0), withExitCode(playwright, 1)])).toBe('3 skipped\n45 passed, 2 failed');
});

test('never reports "0 failed" for a runner that failed', () => {
  expect(summaryOf([withExitCode(vitest, 1)])).toBe('40 passed, 1 failed');
});
