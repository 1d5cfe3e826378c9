import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { expect } from 'vitest';
import { bundles } from '../../scripts/bundles.js';
import { cleanEnv } from '../support/cli.ts';
import { contentOf, hashOf, hashOfFile } from '../support/content.ts';
import { serveFile } from '../support/reply.ts';
import { SMALL_FILE } from '../support/samples.ts';
import { removeFolder } from '../support/temp-folder.ts';
import { test } from './service-test.ts';

const packed = contentOf(gzipSync(SMALL_FILE.read()));

// The encoded file is the one that pays for a sidecar and a second file, so it has the most steps.
test.for([
  ['a plain file', serveFile(SMALL_FILE)],
  ['an encoded file', serveFile(packed, { headers: { 'content-encoding': 'gzip' } })],
])(
  'kill -9 before any step on the disk leaves one entry and one right file: %s',
  { timeout: 180_000 },
  async ([, respond], { world }) => {
    const entryPoints = { crash: fileURLToPath(new URL('crashing-service.ts', import.meta.url)) };
    await build({
      ...bundles.main,
      entryPoints,
      outdir: world.root,
      splitting: false,
      // This runs on plain Node, which has no `original-fs`.
      plugins: bundles.main.plugins.filter(({ name }) => name !== 'original-fs'),
      outExtension: { '.js': '.mjs' },
    });
    // The delay lets the process arm itself before the first step.
    const server = await world.serve((request) => ({ ...respond(request), delayMs: 100 }));

    let step = 1;
    for (; ; step++) {
      for (const folder of [world.home, world.dir]) removeFolder(folder);
      const args = [join(world.root, 'crash.mjs'), world.home, world.dir, server.url(), String(step)];
      const [code, signal] = await once(spawn(process.execPath, args, { env: cleanEnv(), stdio: 'inherit' }), 'exit');
      if (code === 0) break;
      expect(signal).toBe('SIGKILL');

      const app = await world.start();
      const rows = await app.rows();
      expect(rows, `step ${step}`).toHaveLength(1);
      await app.until(rows[0].id, 'completed');
      await app.close();
      expect(readdirSync(world.dir), `step ${step}`).toEqual(['file.bin']);
      expect(await hashOfFile(join(world.dir, 'file.bin'))).toBe(hashOf(SMALL_FILE));
    }
    expect(step).toBeGreaterThan(5);
  },
);
