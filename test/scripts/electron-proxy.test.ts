import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect } from 'vitest';
import { projectRoot } from '../../scripts/project.js';
import { installerEnv } from '../../scripts/proxy-env.js';
import { cleanEnv } from '../support/cli.ts';
import { startTinyproxy } from '../support/programs/proxies.ts';
import { serveFile } from '../support/reply.ts';
import type { Rig } from '../support/rig.ts';
import { test } from '../support/rig-test.ts';
import { SMALL_FILE } from '../support/samples.ts';

// What Electron's installer calls. The installer itself would put the stand-in file into node_modules.
const DOWNLOAD = `
  import { download } from '@electron/get';
  const [mirror, cacheRoot] = process.argv.slice(1);
  await download('1.0.0', { cacheRoot, unsafelyDisableChecksums: true, mirrorOptions: { mirror } });
`;

async function downloadWith(rig: Rig, settings: Record<string, string>): Promise<void> {
  const mirror = await rig.serve(serveFile(SMALL_FILE));
  const own = Object.entries(cleanEnv()).filter(([name]) => !/electron/i.test(name));
  const env = installerEnv({ ...Object.fromEntries(own), ...settings });
  const args = ['--input-type=module', '--eval', DOWNLOAD, mirror.url('/'), rig.dir];
  const [code] = await once(spawn(process.execPath, args, { cwd: projectRoot, env, stdio: 'inherit' }), 'exit');
  expect(code).toBe(0);
  expect(mirror.requests).toHaveLength(1);
}

test.for(['HTTPS_PROXY', 'npm_config_proxy', 'ALL_PROXY'])('Electron is fetched through %s', async (name, { rig }) => {
  const proxy = await startTinyproxy(rig);
  await downloadWith(rig, { [name]: proxy.url() });
  expect(proxy.connections).toBe(1);
});

test('a proxy may lack its scheme, and NO_PROXY is obeyed', async ({ rig }) => {
  const proxy = await startTinyproxy(rig);
  const bare = proxy.url().replace('http://', '');
  await downloadWith(rig, { https_proxy: bare, NO_PROXY: '127.0.0.1' });
  expect(proxy.connections).toBe(0);
  await downloadWith(rig, { https_proxy: bare });
  expect(proxy.connections).toBe(1);
});
