import { GiB, KiB, MiB } from '../../common/limits.ts';
import { contentOf, hashOf, seededContent } from '../support/content.ts';
import { seededRandom } from '../support/random.ts';
import { serveBigFile } from './big-file.ts';
import { folderScenario } from './folder.ts';
import { type Options, type RunOptions, USUAL_ROUND_TRIP_MS } from './measure.ts';
import { type NetworkModel, startModelledServer } from './modelled-server.ts';
import { realTcpScenarios } from './real-tcp.ts';
import type { Measure, Sample } from './results.ts';
import { sftpScenarios } from './sftp.ts';
import { transportScenarios } from './transports.ts';
import { videoScenario } from './video.ts';

export const GROUPS = { real: 'Real TCP', modelled: 'Modelled servers', loopback: 'Loopback' };

interface Server extends Pick<RunOptions, 'urls' | 'caFile' | 'env' | 'prefix' | 'onStart' | 'hashSaved'> {
  hashes: Map<string, string>;
  sent(): number;
  /** What else it saw of the run that has just ended. */
  observe?(): Promise<Partial<Sample>>;
  close(): unknown;
}

export interface Scenario {
  key: string;
  title: string;
  /** Tools with their flags, the likely winner first. A tool may come more than once, and its best time counts. */
  peers: string[];
  /** For Sluice, where a flag is what the row is about. */
  flags?: string[];
  /** The most that Sluice's time may be, as a multiple of the best peer's. */
  target?: number;
  /** What the table gives besides time. */
  shows?: Measure[];
  bytes: number;
  /** A server for one run, in the same state for every tool. */
  serve(): Promise<Server>;
  close?(): unknown;
}

export type GroupedScenario = Scenario & { group: string };

function modelled(model: NetworkModel, files: Map<string, Buffer>): Pick<Scenario, 'bytes' | 'serve'> {
  const hashes = [...files].map(([path, body]) => [path, hashOf(contentOf(body))]);
  return {
    bytes: [...files.values()].reduce((sum, { length }) => sum + length, 0),
    async serve() {
      const { origin, stats, close } = await startModelledServer(model, (path) => files.get(path));
      return { hashes: new Map(hashes.map(([path, hash]) => [origin + path, hash])), sent: () => stats.bytes, close };
    },
  };
}

function badNetworks({ size: sizeScale, rate: rateScale, roundTripMs = USUAL_ROUND_TRIP_MS }: Options): Scenario[] {
  const size = Math.round(128 * MiB * sizeScale);
  const link = 16 * MiB * rateScale;
  const files = new Map([['/file.bin', seededContent(size).read()]]);
  const scenario = (key, title, target, peers: string[], model: Partial<NetworkModel>): Scenario => ({
    key,
    title,
    target,
    peers,
    ...modelled({ roundTripMs, handshakes: 2, link, ...model } as NetworkModel, files),
  });
  const fault = (connection: number) => {
    const bytes = seededRandom(connection).int(1, size / 48);
    return { 1: { cutAfter: bytes }, 3: { silentAfter: bytes } }[connection % 5];
  };
  const axels = ['axel -n32', 'axel -n16'];
  const impatientAria2 = 'aria2 --lowest-speed-limit=100K';
  return [
    scenario('capped', 'Each connection capped at 1/16 of the link', 1.05, [...axels, 'aria2'], {
      fateOf: () => ({ rate: link / 16 }),
    }),
    scenario('stragglers', 'A quarter of connections 50 times slower', 0.75, [impatientAria2, ...axels], {
      fateOf: (connection) => ({ rate: link / 8 / (connection % 4 === 2 ? 50 : 1) }),
    }),
    scenario('flaky', 'A fifth of connections cut, a fifth go silent', undefined, ['aria2', impatientAria2], {
      fateOf: (connection) => ({ rate: link / 8, ...fault(connection) }),
    }),
    scenario('admits', 'Server admits 4 connections', 1.05, ['axel -n4', 'aria2 -x4 -s4'], {
      admits: 4,
      fateOf: () => ({ rate: link / 4 }),
    }),
  ];
}

export function smallFiles(count: number, { roundTripMs = USUAL_ROUND_TRIP_MS }: Options): Scenario {
  const files = new Map(
    Array.from({ length: count }, (_, index) => [`/${index}.bin`, seededContent(16 * KiB, index).read()]),
  );
  const link = 100 * MiB;
  return {
    key: 'small',
    title: `${count.toLocaleString('en-US')} files of 16 KiB, HTTP/1.1`,
    target: 1.1,
    peers: ['curl -Z --parallel-immediate --parallel-max 128', 'aria2 -j128'],
    ...modelled({ roundTripMs, handshakes: 2, link, fateOf: () => ({ rate: link }) }, files),
  };
}

function unthrottled(tls: boolean, { size }: Options): Scenario {
  const bytes = Math.round(GiB * size);
  let server: Awaited<ReturnType<typeof serveBigFile>>;
  const total = () => server.log().reduce((sum, entry) => sum + entry.bytes, 0);
  return {
    key: tls ? 'https' : 'http',
    title: `${size} GiB from nginx, unthrottled, ${tls ? 'HTTPS' : 'HTTP'}`,
    target: tls ? undefined : 2,
    peers: ['curl', 'aria2', 'axel -n16', 'axel -n32'],
    bytes,
    async serve() {
      server ??= await serveBigFile(bytes, { tls });
      const before = total();
      return {
        hashes: new Map([[server.url, server.hash]]),
        caFile: server.caFile,
        sent: () => total() - before,
        close() {},
      };
    },
    close: () => server?.close(),
  };
}

export function scenarios(options: Options): GroupedScenario[] {
  const groups: Record<keyof typeof GROUPS, Scenario[]> = {
    real: [...realTcpScenarios(options), folderScenario(options), videoScenario(options)],
    modelled: [...badNetworks(options), smallFiles(Math.ceil(1000 * options.size), options)],
    loopback: [
      unthrottled(false, options),
      unthrottled(true, options),
      ...transportScenarios(options),
      ...sftpScenarios(options),
    ],
  };
  return Object.entries(groups).flatMap(([group, members]) => members.map((scenario) => ({ ...scenario, group })));
}
