import { createHash } from 'node:crypto';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { MiB } from '../../common/limits.ts';
import { makeCertificate } from '../support/certificates.ts';
import { contentOf, seededContent } from '../support/content.ts';
import { startNginx } from '../support/programs/nginx.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';

/** Returns its SHA-256. */
export async function writeBigFile(path: string, size: number): Promise<string> {
  const content = seededContent(size);
  const hash = createHash('sha256');
  const file = await open(path, 'w');
  for (let at = 0; at < size; at += 8 * MiB) {
    const chunk = content.read(at, Math.min(size, at + 8 * MiB));
    hash.update(chunk);
    await file.writeFile(chunk);
  }
  // Freshly changed files count as having no usable date.
  await file.utimes(1e9, 1e9);
  await file.close();
  return hash.digest('hex');
}

/** Debian's nginx on loopback with one large file. */
export async function serveBigFile(size: number, { tls = false, directives = 'sendfile on;' } = {}) {
  const root = makeTempFolder();
  const cleanUps = [];
  const certificate = tls ? makeCertificate(root) : undefined;
  const nginx = await startNginx(
    { root, defer: (step) => cleanUps.push(step) },
    contentOf(''),
    directives,
    certificate,
  );
  const hash = await writeBigFile(join(nginx.site, 'file.bin'), size);
  return {
    url: nginx.url(),
    hash,
    caFile: certificate?.caFile,
    log: nginx.log,
    async close() {
      for (const step of cleanUps) await step();
      removeFolder(root);
    },
  };
}
