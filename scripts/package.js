// npm run package: this system's packages and the extension's zips, in release/. With --dir, the app stays unpacked.
import { dirname } from 'node:path';
import { runNode } from './child-process.js';
import { electronExecutable, warnIfFallback } from './electron-runtime.js';
import { zipExtension } from './extension.js';
import { buildDeb } from './fallback-deb.js';
import { FALLBACK_VERSION, fallbackExecutable } from './fallback-runtime.js';
import { runScript } from './project.js';
import { ensurePackages, FAKEROOT, findProgram, SEVEN_ZIP } from './system-packages.js';

const isUnpackedOnly = process.argv.includes('--dir');
const builder = (args, env) => runNode(['node_modules/electron-builder/cli.js', '--publish', 'never', ...args], env);

/** electron-builder downloads its tools for deb and AppImage from GitHub, so without it there is no AppImage. */
async function packageOnFallback() {
  const label = `electron${FALLBACK_VERSION.split('.')[0]}-unsupported`;
  const runtime = [`-c.electronDist=${dirname(fallbackExecutable)}`, `-c.electronVersion=${FALLBACK_VERSION}`];
  if (isUnpackedOnly) return builder(['--dir', ...runtime]);
  ensurePackages([SEVEN_ZIP, FAKEROOT]);
  const naming = `-c.artifactName=\${name}-\${version}-${label}-\${os}-\${arch}.\${ext}`;
  const code = await builder(['--linux', 'tar.gz', naming, ...runtime], {
    ELECTRON_BUILDER_7ZIP_PATH: findProgram('7za'),
  });
  if (code === 0) await buildDeb(label);
  return code;
}

await runScript(async () => {
  const built = await runNode(['scripts/build.js']);
  if (built !== 0) return built;
  await zipExtension();
  const executable = await electronExecutable();
  warnIfFallback(executable);
  return executable === fallbackExecutable ? packageOnFallback() : builder(isUnpackedOnly ? ['--dir'] : []);
});
