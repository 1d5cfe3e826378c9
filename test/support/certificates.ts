import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

export interface Certificate {
  key: Buffer;
  cert: Buffer;
  keyFile: string;
  certFile: string;
  /** The private authority that signed it. */
  caFile: string;
}

/** Made afresh, so that no key is kept in the repository. Negative `days` gives one that has expired. */
export function makeCertificate(parent: string, { names = 'IP:127.0.0.1,DNS:localhost', days = 2 } = {}): Certificate {
  const cwd = mkdtempSync(join(parent, 'tls-'));
  const openssl = (args: string) => execFileSync('openssl', args.split(' '), { cwd, stdio: 'pipe' });
  const newKey = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes';
  openssl(`req -x509 ${newKey} -subj /CN=test-authority -days 2 -keyout ca.key -out ca.pem`);
  openssl(`req ${newKey} -subj /CN=test-server -addext subjectAltName=${names} -keyout key.pem -out request.pem`);
  openssl(`x509 -req -in request.pem -CA ca.pem -CAkey ca.key -copy_extensions copy -days ${days} -out cert.pem`);
  const keyFile = join(cwd, 'key.pem');
  const certFile = join(cwd, 'cert.pem');
  return { key: readFileSync(keyFile), cert: readFileSync(certFile), keyFile, certFile, caFile: join(cwd, 'ca.pem') };
}
