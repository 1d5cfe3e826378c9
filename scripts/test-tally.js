// Reads each runner's JSON report as { passed, failed, skipped }.

export const vitestTally = (report) => ({
  passed: report.numPassedTests,
  failed: report.numFailedTests,
  skipped: report.numPendingTests + report.numTodoTests,
});

export const playwrightTally = ({ stats }) => ({
  passed: stats.expected,
  failed: stats.unexpected + stats.flaky,
  skipped: stats.skipped,
});

/** A runner that fails outside any test, as on a file that does not load, still counts as one failure. */
export const withExitCode = (tally, exitCode) => ({ ...tally, failed: Math.max(tally.failed, exitCode === 0 ? 0 : 1) });

export function summaryOf(tallies) {
  const sum = (key) => tallies.reduce((total, tally) => total + tally[key], 0);
  const skipped = sum('skipped') > 0 ? `${sum('skipped')} skipped\n` : '';
  return `${skipped}${sum('passed')} passed, ${sum('failed')} failed`;
}
