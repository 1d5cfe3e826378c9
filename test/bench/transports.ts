// One large file over each protocol but HTTP, beside curl.
import { join } from 'node:path';
import { GiB } from '../../common/limits.ts';
import { makeCertificate } from '../support/certificates.ts';
import { startVsftpd } from '../support/programs/vsftpd.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { writeBigFile } from './big-file.ts';
import type { Options } from './measure.ts';
import type { Scenario } from './scenarios.ts';

function overFtp(isSecure: boolean, { size }: Options): Scenario {
  const bytes = Math.round(GiB * size);
  const cleanUps = [];
  async function start() {
    const root = makeTempFolder();
    cleanUps.push(() => removeFolder(root));
    const tls = isSecure ? makeCertificate(root) : undefined;
    const site = await startVsftpd({ root, defer: (step) => cleanUps.unshift(step) }, { tls, isImplicit: isSecure });
    const hashes = new Map([[site.url('file.bin'), await writeBigFile(join(site.root, 'file.bin'), bytes)]]);
    return { site, hashes, caFile: tls?.caFile };
  }
  let server: Awaited<ReturnType<typeof start>>;
  return {
    key: isSecure ? 'ftps' : 'ftp',
    title: `${size} GiB from vsftpd, unthrottled, ${isSecure ? 'FTPS' : 'FTP'}`,
    target: 1.25,
    peers: ['curl'],
    bytes,
    async serve() {
      server ??= await start();
      const before = server.site.sent();
      return { ...server, sent: () => server.site.sent() - before, close() {} };
    },
    async close() {
      for (const step of cleanUps) await step();
    },
  };
}

export const transportScenarios = (options: Options): Scenario[] => [overFtp(false, options), overFtp(true, options)];
