// Real servers that list the folder `site`. Each gives its origin.
import { chmodSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Rig } from '../rig.ts';
import { startDaemon } from './daemon.ts';

const origin = (port: number) => `http://127.0.0.1:${port}`;

export async function startApache(rig: Rig, site: string, modules: string[], directives: string) {
  // Started by root, Apache serves as nobody.
  chmodSync(rig.root, 0o755);
  const isMac = process.platform === 'darwin';
  const folder = isMac ? '/usr/libexec/apache2' : '/usr/lib/apache2/modules';
  const port = await startDaemon(rig, isMac ? 'httpd' : 'apache2', (port) => {
    const config = `
      ${['mpm_prefork', 'authz_core', ...modules].map((name) => `LoadModule ${name}_module ${folder}/mod_${name}.so`).join('\n')}
      ServerName localhost
      Listen 127.0.0.1:${port}
      User #65534
      Group #65534
      DefaultRuntimeDir .
      PidFile apache.pid
      ErrorLog error.log
      KeepAlive Off
      DocumentRoot ${site}
      ${directives}`;
    writeFileSync(join(rig.root, 'apache.conf'), config);
    return ['-X', '-d', rig.root, '-f', 'apache.conf'];
  });
  return origin(port);
}

export const startPython = (rig: Rig, site: string) =>
  startDaemon(rig, 'python3', (port) => ['-m', 'http.server', '-b', '127.0.0.1', '-d', site, `${port}`]).then(origin);

export const startRclone = (rig: Rig, site: string, protocol: 'webdav' | 'http', ...flags: string[]) =>
  startDaemon(rig, 'rclone', (port) => [
    ...['serve', protocol, site, '--read-only', '--addr', `127.0.0.1:${port}`],
    ...['--config', join(rig.root, 'rclone.conf'), '--cache-dir', join(rig.root, 'cache'), ...flags],
  ]).then(origin);
