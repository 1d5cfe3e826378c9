// npm start -- [--dir DIR] [URL...]
import { exitCodeOf, runNode } from './child-process.js';
import { prepareLaunch } from './launch-app.js';
import { runScript } from './project.js';
import { isBuildStale } from './stale-build.js';

await runScript(async () => {
  const launch = await prepareLaunch();
  // Only when needed: a second launch should be quick, and must not delete files under the first.
  if (isBuildStale() && (await runNode(['scripts/build.js'])) !== 0) return 1;
  return exitCodeOf(launch());
});
