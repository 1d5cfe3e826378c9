// One large file from OpenSSH's server, beside curl.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { GiB, MiB } from '../../common/limits.ts';
import { startSshd } from '../support/programs/sshd.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { writeBigFile } from './big-file.ts';
import { startDelayRelay } from './delay-relay.ts';
import { type Options, USUAL_ROUND_TRIP_MS } from './measure.ts';
import type { Scenario } from './scenarios.ts';

function overSftp(key: string, title: string, bytes: number, roundTripMs: number): Scenario {
  const cleanUps = [];
  async function start() {
    const root = makeTempFolder();
    cleanUps.push(() => removeFolder(root));
    const sshd = await startSshd({ root, defer: (step) => cleanUps.unshift(step) });
    return { sshd, hash: await writeBigFile(join(sshd.root, 'file.bin'), bytes) };
  }
  let started: ReturnType<typeof start>;
  return {
    key,
    title,
    target: 1.25,
    peers: ['curl'],
    bytes,
    async serve() {
      started ??= start();
      const { sshd, hash } = await started;
      // sshd does not say how much it has sent, so only the relay can tell.
      const direct = { port: sshd.port, sent: () => Number.NaN, close() {} };
      const { port, sent, close } = roundTripMs > 0 ? await startDelayRelay(sshd.port, roundTripMs) : direct;
      appendFileSync(sshd.knownHosts, `[127.0.0.1]:${port} ${sshd.hostKeys.ed25519}\n`);
      const url = sshd.url('file.bin').replace(`:${sshd.port}/`, `:${port}/`);
      return { hashes: new Map([[url, hash]]), env: sshd.env, sent, close };
    },
    async close() {
      for (const step of cleanUps) await step();
    },
  };
}

export const sftpScenarios = ({ size, roundTripMs = USUAL_ROUND_TRIP_MS }: Options): Scenario[] => [
  overSftp('sftp', `${size} GiB from OpenSSH, unthrottled, SFTP`, Math.round(GiB * size), 0),
  overSftp(
    'sftp-far',
    `${128 * size} MiB from OpenSSH, ${roundTripMs} ms round trip, SFTP`,
    Math.round(128 * MiB * size),
    roundTripMs,
  ),
];
