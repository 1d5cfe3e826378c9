// Builds into dist/. Name targets to build only those: node scripts/build.js cli desktop renderer
import { rm } from 'node:fs/promises';
import { build } from 'esbuild';
import { bundles } from './bundles.js';

async function buildBundles(configs) {
  for (const config of configs) {
    await rm(config.outdir, { recursive: true, force: true });
    await build(config);
  }
}

const targets = {
  cli: () => buildBundles([bundles.cli]),
  desktop: () => buildBundles([bundles.main, bundles.preload]),
  renderer: async () => (await import('vite')).build({ logLevel: 'warn' }),
};

const asked = process.argv.slice(2);
await Promise.all((asked.length > 0 ? asked : Object.keys(targets)).map((name) => targets[name]()));
