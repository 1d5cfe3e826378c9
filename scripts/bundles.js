// esbuild settings for everything that runs outside the window.
import { commonJsChunks } from './commonjs-chunks.js';
import { originalFs } from './original-fs.js';

const REMUX_THREAD = 'main/engine/video/join/thread.ts';

const node = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'esm',
  // Split, so that a command loads only the code that it uses.
  splitting: true,
  minifySyntax: true,
  minifyWhitespace: true,
  logLevel: 'warning',
  // got imports these for options that Sluice leaves off. Loading them is a fifth of the command line's start.
  // ssh2 does without cpu-features and its .node file, so the bundles hold no native code.
  alias: Object.fromEntries(
    ['http2-wrapper', 'cacheable-request', 'cacheable-lookup', 'cpu-features'].map((name) => [
      name,
      './scripts/left-out.js',
    ]),
  ),
  external: ['*.node'],
  inject: ['./scripts/lazy-list-format.js'],
  define: { 'Intl.ListFormat': 'LazyListFormat', __dirname: 'import.meta.dirname' },
};

export const bundles = {
  cli: {
    ...node,
    entryPoints: { main: 'main/cli/index.ts', remux: REMUX_THREAD },
    outdir: 'dist/cli',
    write: false,
    plugins: [commonJsChunks],
  },
  main: {
    ...node,
    entryPoints: { index: 'main/index.ts', service: 'main/service/thread/entry.ts', remux: REMUX_THREAD },
    outdir: 'dist/main',
    external: [...node.external, 'electron'],
    plugins: [originalFs],
    // Bundled CommonJS packages call require for Node's own modules.
    banner: {
      js: "import{createRequire as __createRequire}from'node:module';const require=__createRequire(import.meta.url);",
    },
  },
  // A sandboxed preload must be one CommonJS file.
  preload: {
    bundle: true,
    format: 'cjs',
    minify: true,
    entryPoints: { index: 'preload/index.ts' },
    outdir: 'dist/preload',
    outExtension: { '.js': '.cjs' },
    external: ['electron'],
  },
};
