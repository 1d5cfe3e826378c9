import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Certificate } from '../certificates.ts';
import type { Content } from '../content.ts';
import type { Rig } from '../rig.ts';
import { startDaemon } from './daemon.ts';

export interface Nginx {
  url(path?: string): string;
  /** Its document root. */
  site: string;
  /** One entry for each request that has ended. */
  log(): { status: number; bytes: number; connection: number; protocol: string; uri: string }[];
}

/** Serves `file` as /file.bin. `directives` go in the server block, where the zone `clients` is defined. TLS offers HTTP/2. */
export async function startNginx(rig: Rig, file: Content, directives: string, tls?: Certificate): Promise<Nginx> {
  const prefix = join(rig.root, 'nginx');
  const site = join(prefix, 'site');
  mkdirSync(site, { recursive: true });
  writeFileSync(join(site, 'file.bin'), file.read());
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path temp;`);
  const port = await startDaemon(rig, 'nginx', (port) => {
    const config = `
      daemon off;
      master_process off;
      pid nginx.pid;
      events {}
      http {
        ${tempPaths.join(' ')}
        default_type application/octet-stream;
        log_format brief '$status $body_bytes_sent $connection $server_protocol $request_uri';
        access_log access.log brief;
        limit_conn_zone $binary_remote_addr zone=clients:1m;
        server {
          listen 127.0.0.1:${port} ${tls ? 'ssl http2' : ''};
          ${tls ? `ssl_certificate ${tls.certFile}; ssl_certificate_key ${tls.keyFile};` : ''}
          root site;
          ${directives}
        }
      }`;
    writeFileSync(join(prefix, 'nginx.conf'), config);
    return ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr'];
  });
  return {
    site,
    url: (path = '/file.bin') => `${tls ? 'https' : 'http'}://127.0.0.1:${port}${path}`,
    log: () =>
      [...readFileSync(join(prefix, 'access.log'), 'utf8').matchAll(/(\d+) (\d+) (\d+) (\S*) (.*)/g)].map(
        ([, status, bytes, connection, protocol = '', uri = '']) => ({
          status: Number(status),
          bytes: Number(bytes),
          connection: Number(connection),
          protocol,
          uri,
        }),
      ),
  };
}
