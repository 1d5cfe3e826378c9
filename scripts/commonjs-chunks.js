// Node loads a CommonJS chunk a millisecond or two sooner than an ES module, and `sluice get` needs nearly thirty.
// esbuild splits only ES modules, so this plugin converts each chunk afterwards. The build must set `write: false`.
import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { transform } from 'esbuild';

const CONVERSION = {
  format: 'cjs',
  platform: 'node',
  target: 'node20',
  minifyWhitespace: true,
  supported: { 'dynamic-import': false },
  define: { 'import.meta.dirname': '__dirname' },
  banner: '"use strict";',
  logOverride: { 'empty-import-meta': 'error' },
};

async function writeChunks(outdir, chunks) {
  await mkdir(outdir, { recursive: true });
  await writeFile(join(outdir, 'package.json'), '{ "type": "commonjs" }\n');
  for (const { path, text } of chunks) {
    const { code } = await transform(text, CONVERSION);
    await writeFile(path, code, { mode: code.startsWith('#!') ? 0o755 : 0o644 });
  }
}

export const commonJsChunks = {
  name: 'commonjs-chunks',
  setup({ initialOptions, onEnd }) {
    onEnd(({ outputFiles = [] }) => writeChunks(initialOptions.outdir, outputFiles));
  },
};
