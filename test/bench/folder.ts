// A tree behind nginx's directory index, beside wget.
import { mkdirSync, utimesSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { KiB } from '../../common/limits.ts';
import { contentOf, hashOf, hashOfFile, seededContent } from '../support/content.ts';
import { removeFolder } from '../support/temp-folder.ts';
import type { Options } from './measure.ts';
import { type Site, serveOnce, writeSite } from './real-tcp.ts';
import type { Scenario } from './scenarios.ts';
import { SERVER } from './shaped-link.ts';

const FILES_A_FOLDER = 40;
const FILE_BYTES = 16 * KiB;

function writeTree(dir: string, count: number) {
  const hashes = new Map<string, string>();
  for (let index = 0; index < count; index++) {
    const body = seededContent(FILE_BYTES, index).read();
    const path = `tree/${Math.floor(index / FILES_A_FOLDER)}/${index}.bin`;
    mkdirSync(dirname(join(dir, path)), { recursive: true });
    writeFileSync(join(dir, path), body);
    utimesSync(join(dir, path), 1e9, 1e9);
    hashes.set(`https://${SERVER}/${path}`, hashOf(contentOf(body)));
  }
  return hashes;
}

export function folderScenario({ size, rate, roundTripMs = 20 }: Options): Scenario {
  const folders = Math.ceil(50 * size);
  const count = folders * FILES_A_FOLDER;
  const shape = { megabits: 100 * rate, roundTripMs, queueMs: 40 };
  const bytes = count * FILE_BYTES;
  let site: Site;
  return {
    key: 'folder',
    title: `A folder: ${count} × ${FILE_BYTES / KiB} KiB in ${folders} subfolders, ${shape.megabits} Mbit/s, ${roundTripMs} ms`,
    flags: ['--recursive'],
    peers: ['wget -r'],
    target: 1 / 3,
    shows: ['connections'],
    bytes,
    async serve() {
      site ??= writeSite((dir) => writeTree(dir, count));
      return {
        ...(await serveOnce(site, shape, bytes)),
        urls: [`https://${SERVER}/tree/`],
        hashSaved: (dir, url) => hashOfFile(join(dir, new URL(url).pathname)),
      };
    },
    close: () => site && removeFolder(site.root),
  };
}
