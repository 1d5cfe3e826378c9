// npm test: builds, runs Vitest and then Playwright, and sums them up in one line.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runNode } from './child-process.js';
import { runScript, SetupError } from './project.js';
import { ensurePackages, TEST_NEEDS } from './system-packages.js';
import { playwrightTally, summaryOf, vitestTally, withExitCode } from './test-tally.js';

const NOTHING = { passed: 0, failed: 0, skipped: 0 };

const runners = [
  {
    run: (report) =>
      runNode([
        'node_modules/vitest/vitest.mjs',
        'run',
        '--reporter=default',
        '--reporter=json',
        `--outputFile=${report}`,
      ]),
    tally: vitestTally,
  },
  {
    run: (report) =>
      runNode(['node_modules/@playwright/test/cli.js', 'test', '--reporter=list,json'], {
        PLAYWRIGHT_JSON_OUTPUT_FILE: report,
      }),
    tally: playwrightTally,
  },
];

async function tallyOf({ run, tally }) {
  const folder = await mkdtemp(join(tmpdir(), 'sluice-report-'));
  try {
    const report = join(folder, 'report.json');
    const exitCode = await run(report);
    const text = await readFile(report, 'utf8').catch(() => null);
    return { ...withExitCode(text ? tally(JSON.parse(text)) : NOTHING, exitCode), wasInterrupted: exitCode > 128 };
  } finally {
    await rm(folder, { recursive: true });
  }
}

await runScript(async () => {
  if (process.platform === 'win32') {
    throw new SetupError(
      'The whole suite needs POSIX signals and Unix servers, so run it in WSL. docs/building.md names the tests for Windows.',
    );
  }
  ensurePackages(TEST_NEEDS);
  const tallies = [withExitCode(NOTHING, await runNode(['scripts/build.js']))];
  if (tallies[0].failed === 0) {
    for (const runner of runners) {
      tallies.push(await tallyOf(runner));
      if (tallies.at(-1).wasInterrupted) break;
    }
  }
  console.log(`\n${summaryOf(tallies)}`);
  return tallies.some(({ failed }) => failed > 0) ? 1 : 0;
});
