// Node loads a CommonJS chunk a millisecond or two sooner than an ES module, and `sluice get` needs dozens.
// esbuild splits only ES modules, so this plugin converts each chunk afterwards. The build must set `write: false`.
import { chmod, copyFile, mkdir, writeFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { transform } from 'esbuild';
import loader from './chunk-loader.cjs';

const CONVERSION = {
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.dirname': '__dirname', 'import.meta.url': '__fileUrl' },
  banner: '"use strict";',
  logOverride: { 'empty-import-meta': 'error' },
};

/** V8 compiles a function at its first call unless told otherwise, and accepts only bytecode saved under its usual flags. */
function bytecodeOf(code, path) {
  setFlagsFromString('--no-lazy');
  const script = loader.compile(code, path);
  setFlagsFromString('--lazy');
  return script.createCachedData();
}

/** Only for the chunks that use it, as it would slow the others' start. */
const withFileUrl = (path) => ({
  ...CONVERSION,
  banner: `${CONVERSION.banner}const __fileUrl=require("node:url").pathToFileURL(__dirname+"/${basename(path)}").href;`,
});

async function writeChunks(outdir, chunks) {
  await mkdir(join(outdir, loader.CACHE_DIR), { recursive: true });
  await writeFile(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');
  for (const { path, text } of chunks) {
    const { code } = await transform(text, text.includes('import.meta.url') ? withFileUrl(path) : CONVERSION);
    await writeFile(path, code);
    await writeFile(join(outdir, loader.CACHE_DIR, `${basename(path)}.bin`), bytecodeOf(code, path));
  }
  await copyFile(new URL('chunk-loader.cjs', import.meta.url), join(outdir, 'sluice.js'));
  await chmod(join(outdir, 'sluice.js'), 0o755);
}

export const commonJsChunks = {
  name: 'commonjs-chunks',
  setup({ initialOptions, onEnd }) {
    onEnd(({ outputFiles = [] }) => writeChunks(initialOptions.outdir, outputFiles));
  },
};
