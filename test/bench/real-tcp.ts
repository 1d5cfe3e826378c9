// nginx with TLS and HTTP/2 behind a shaped link.
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { KiB, MiB } from '../../common/limits.ts';
import { makeCertificate } from '../support/certificates.ts';
import { contentOf, hashOf, seededContent } from '../support/content.ts';
import { makeTempFolder, removeFolder } from '../support/temp-folder.ts';
import { waitFor } from '../support/wait-for.ts';
import { median, type Options } from './measure.ts';
import type { Scenario } from './scenarios.ts';
import { type LinkShape, PAYLOAD_SHARE, SERVER, startShapedLink } from './shaped-link.ts';

const OUTAGE_MS = 5000;

interface Row extends Pick<Scenario, 'key' | 'title' | 'peers' | 'flags' | 'target' | 'shows'> {
  link: LinkShape;
  fileSize: number;
  count?: number;
  /** What happens a third of the way in. */
  event?: 'outage' | 'neighbour';
}

const SLOW_LINK = { megabits: 2, roundTripMs: 200, queueMs: 1000 };
export const FAR_LINK = { megabits: 100, roundTripMs: 80, queueMs: 80 };

const ROWS: Row[] = [
  {
    key: 'home',
    title: 'One large file',
    link: { megabits: 100, roundTripMs: 40, queueMs: 40 },
    fileSize: 100 * MiB,
    peers: ['curl', 'aria2', 'axel -n16', 'axel -n32'],
    target: 1.06,
    shows: ['connections', 'bytes'],
  },
  {
    key: 'short',
    title: 'One short download',
    link: FAR_LINK,
    fileSize: 8 * MiB,
    peers: ['curl', 'aria2', 'axel -n16', 'axel -n32'],
    target: 1.25,
    shows: ['connections', 'bytes'],
  },
  {
    key: 'many',
    title: 'Many small files',
    link: FAR_LINK,
    fileSize: 32 * KiB,
    count: 500,
    peers: ['curl -Z --parallel-max 128', 'curl -Z --parallel-immediate --parallel-max 64', 'aria2 -j64'],
    target: 1.3,
    shows: ['connections'],
  },
  {
    key: 'slow',
    title: 'A slow link',
    link: SLOW_LINK,
    fileSize: 4 * MiB,
    peers: ['curl', 'aria2 --timeout=10'],
    target: 1.05,
    shows: ['connections', 'bytes'],
  },
  {
    key: 'lossy',
    title: '1% packet loss',
    link: { megabits: 50, roundTripMs: 150, queueMs: 100, lossPercent: 1 },
    fileSize: 50 * MiB,
    peers: ['axel -n32 -T5', 'aria2 --timeout=5'],
    target: 0.6,
    shows: ['connections', 'bytes'],
  },
  {
    key: 'outage',
    title: `An outage of ${OUTAGE_MS / 1000} s`,
    link: { megabits: 50, roundTripMs: 60, queueMs: 60 },
    fileSize: 50 * MiB,
    event: 'outage',
    peers: ['curl', 'aria2', 'axel -n16'],
    target: 1.05,
    shows: ['connections'],
  },
  {
    key: 'neighbour',
    title: 'A neighbour downloads too',
    link: { megabits: 20, roundTripMs: 40, queueMs: 100 },
    fileSize: 40 * MiB,
    event: 'neighbour',
    peers: ['curl'],
    shows: ['neighbourShare'],
  },
  {
    key: 'yielding',
    title: '`--limit auto`',
    link: { megabits: 10, roundTripMs: 40, queueMs: 1000 },
    fileSize: 20 * MiB,
    flags: ['--limit', 'auto'],
    peers: ['curl'],
    target: 1.35,
    shows: ['pingMs'],
  },
  {
    key: 'limited',
    title: '`--limit 200K`',
    link: SLOW_LINK,
    fileSize: 4 * MiB,
    flags: ['--limit', '200K'],
    peers: ['curl --limit-rate 200K'],
    shows: ['pingMs'],
  },
];

/** Gives each file's hash by its link. */
function writeFiles(dir: string, count: number, fileSize: number) {
  const hashes = new Map<string, string>();
  for (let index = 0; index < count; index++) {
    const body = seededContent(fileSize, index).read();
    const path = join(dir, `${index}.bin`);
    writeFileSync(path, body);
    // Freshly changed files count as having no usable date.
    utimesSync(path, 1e9, 1e9);
    hashes.set(`https://${SERVER}/${index}.bin`, hashOf(contentOf(body)));
  }
  return hashes;
}

/** `fill` writes the files to be served, and gives the links to download with their hashes. */
export function writeSite(fill: (dir: string) => Map<string, string>) {
  const root = makeTempFolder();
  const { certFile, keyFile, caFile } = makeCertificate(root, { names: `IP:${SERVER}` });
  mkdirSync(join(root, 'site'));
  const hashes = fill(join(root, 'site'));
  const config = `
    daemon off;
    master_process off;
    pid nginx.pid;
    events { worker_connections 1024; }
    http {
      access_log off;
      default_type application/octet-stream;
      server {
        listen ${SERVER}:443 ssl http2;
        ssl_protocols TLSv1.3;
        ssl_certificate ${certFile};
        ssl_certificate_key ${keyFile};
        root site;
        autoindex on;
      }
    }`;
  writeFileSync(join(root, 'nginx.conf'), config);
  return { root, caFile, hashes };
}

export type Site = ReturnType<typeof writeSite>;

/** A new link and server for every run, so that none inherits a queue or what TCP learned. */
export async function serveOnce({ root, caFile, hashes }: Site, shape: LinkShape, bytes: number, event?: Row['event']) {
  const link = await startShapedLink(shape);
  link.server.start('nginx', '-p', root, '-c', 'nginx.conf', '-e', 'stderr');
  await waitFor('nginx to listen', () => link.server.run('ss -Hltn').includes(':443')).catch(async (error) => {
    await link.close();
    throw error;
  });
  const bytesPerSecond = (shape.megabits * 1e6 * PAYLOAD_SHARE) / 8;
  const leastSeconds = bytes / bytesPerSecond;
  const timers = [];
  let pings = '';
  let neighbourShare: Promise<number> | undefined;

  async function downloadAsNeighbour(seconds: number) {
    const flags = ['-q', '-s', '--cacert', caFile, '-m', seconds.toFixed(3), '-o', '/dev/null'];
    const curl = link.client.start('curl', ...flags, '-w', '%{size_download}', [...hashes.keys()][0]);
    return Number(await text(curl.stdout)) / (seconds * bytesPerSecond);
  }
  function startEvent() {
    if (event === 'neighbour') neighbourShare = downloadAsNeighbour(leastSeconds * 0.6);
    if (event !== 'outage') return;
    link.setDown(true);
    timers.push(setTimeout(link.setDown, OUTAGE_MS, false));
  }

  return {
    hashes,
    caFile,
    prefix: link.client.prefix,
    onStart() {
      link.client.start('ping', '-n', '-i', '0.2', SERVER).stdout.on('data', (lines) => {
        pings += lines;
      });
      timers.push(setTimeout(startEvent, (leastSeconds / 3) * 1000));
    },
    sent: link.carried,
    observe: async () => ({
      connections: link.connections() - (neighbourShare ? 1 : 0),
      pingMs: median([...pings.matchAll(/time=([\d.]+)/g)].map(([, ms]) => Number(ms))),
      neighbourShare: await neighbourShare,
    }),
    close() {
      timers.forEach(clearTimeout);
      return link.close();
    },
  };
}

export const realTcpScenarios = ({ size, rate, roundTripMs }: Options): Scenario[] =>
  ROWS.map(({ link, event, title, ...row }) => {
    const shape = { ...link, megabits: link.megabits * rate, roundTripMs: roundTripMs ?? link.roundTripMs };
    const count = row.count ? Math.ceil(row.count * size) : 1;
    const fileSize = row.count ? row.fileSize : Math.round(row.fileSize * size);
    const load = row.count ? `${count} × ${fileSize / KiB} KiB` : `${Number((fileSize / MiB).toFixed(2))} MiB`;
    let site: Site;
    return {
      ...row,
      title: `${title}: ${load}, ${shape.megabits} Mbit/s, ${shape.roundTripMs} ms`,
      bytes: count * fileSize,
      serve() {
        site ??= writeSite((dir) => writeFiles(dir, count, fileSize));
        return serveOnce(site, shape, count * fileSize, event);
      },
      close: () => site && removeFolder(site.root),
    };
  });
