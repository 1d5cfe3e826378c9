// Builds into dist/. Name targets to build only those: node scripts/build.js cli desktop extension renderer
import { rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { bundles } from './bundles.js';
import { buildExtension } from './extension.js';
import { esbuildInputs, viteInputs, writeLicenceNotice } from './licence-notice.js';

async function buildBundles(configs) {
  const inputs = [];
  for (const config of configs) {
    await rm(config.outdir, { recursive: true, force: true });
    inputs.push(...esbuildInputs(await build({ ...config, metafile: true })));
  }
  return inputs;
}

/** Each gives the source files that went into it. */
const targets = {
  cli: () => buildBundles([bundles.cli]),
  desktop: () => buildBundles([bundles.main, bundles.preload]),
  extension: buildExtension,
  renderer: async () => viteInputs(await (await import('vite')).build({ logLevel: 'warn' })),
};

const asked = process.argv.slice(2);
const inputs = await Promise.all((asked.length > 0 ? asked : Object.keys(targets)).map((name) => targets[name]()));
// A build of some targets would leave the others' packages out. Whatever ships is built whole.
if (asked.length === 0) await writeLicenceNotice(inputs.flat());
