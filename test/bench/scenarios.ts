import { GiB, KiB, MiB } from '../../common/limits.ts';
import { contentOf, hashOf, seededContent } from '../support/content.ts';
import { seededRandom } from '../support/random.ts';
import { serveBigFile } from './big-file.ts';
import type { Options } from './measure.ts';
import { type NetworkModel, startModelledServer } from './modelled-server.ts';
import { sftpScenarios } from './sftp.ts';
import { PARALLEL } from './tools.ts';
import { transportScenarios } from './transports.ts';

export interface Scenario {
  key: string;
  title: string;
  peers: string[];
  /** The most that Sluice's time may be, as a multiple of the best peer's. */
  target?: number;
  bytes: number;
  floorSeconds?: number;
  /** A server for one run, in the same state for every tool. */
  serve(): Promise<{
    hashes: Map<string, string>;
    caFile?: string;
    env?: NodeJS.ProcessEnv;
    sent(): number;
    close(): unknown;
  }>;
  close?(): unknown;
}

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

function badNetworks({ size: sizeScale, rate: rateScale, roundTripMs }: Options): Scenario[] {
  const size = Math.round(128 * MiB * sizeScale);
  const link = 16 * MiB * rateScale;
  const files = new Map([['/file.bin', seededContent(size).read()]]);
  const scenario = (key, title, target, model: Partial<NetworkModel>): Scenario => ({
    key,
    title,
    target,
    peers: ['aria2', 'axel'],
    floorSeconds: size / link,
    ...modelled({ roundTripMs, handshakes: 2, link, ...model } as NetworkModel, files),
  });
  // Anywhere within the sixteenth of the file that a peer gives to one connection.
  const fault = (connection, bytes = seededRandom(connection).int(1, size / 16)) => {
    return { 1: { cutAfter: bytes }, 3: { silentAfter: bytes } }[connection % 5];
  };
  return [
    scenario('capped', 'Each connection capped at 1/16 of the link', 1.05, { fateOf: () => ({ rate: link / 16 }) }),
    scenario('slow', 'A quarter of connections 50 times slower', 0.75, {
      fateOf: (connection) => ({ rate: link / 8 / (connection % 4 === 2 ? 50 : 1) }),
    }),
    scenario('flaky', 'A fifth of connections cut, a fifth go silent; 16 fill the link', 0.8, {
      fateOf: (connection) => ({ rate: link / 16, ...fault(connection) }),
    }),
    // Here aria2 has the time and the spare connections to hide its losses.
    {
      ...scenario('flaky-early', 'The same faults, but early; 8 connections fill the link', undefined, {
        fateOf: (connection) => ({ rate: link / 8, ...fault(connection, size / 48) }),
      }),
      peers: ['aria2'],
    },
    scenario('admits', 'Server admits 4 connections', 1.05, { admits: 4, fateOf: () => ({ rate: link / 4 }) }),
  ];
}

export function smallFiles(count: number, { roundTripMs }: Options): Scenario {
  const files = new Map(
    Array.from({ length: count }, (_, index) => [`/${index}.bin`, seededContent(16 * KiB, index).read()]),
  );
  const link = 100 * MiB;
  return {
    key: 'small',
    title: `${count.toLocaleString('en-US')} files of 16 KiB, ${PARALLEL} at once`,
    target: 1.1,
    peers: ['aria2', 'curl'],
    floorSeconds: (Math.ceil(count / PARALLEL) * roundTripMs) / 1000,
    ...modelled({ roundTripMs, handshakes: 2, link, fateOf: () => ({ rate: link }) }, files),
  };
}

function unthrottled(tls: boolean): Scenario {
  let server: Awaited<ReturnType<typeof serveBigFile>>;
  const total = () => server.log().reduce((sum, { bytes }) => sum + bytes, 0);
  return {
    key: tls ? 'https' : 'http',
    title: `1 GiB from nginx, unthrottled, ${tls ? 'HTTPS' : 'HTTP'}`,
    target: tls ? undefined : 2,
    peers: ['aria2', 'axel', 'curl'],
    bytes: GiB,
    async serve() {
      server ??= await serveBigFile(GiB, { tls });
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

export const scenarios = (options: Options): Scenario[] => [
  ...badNetworks(options),
  smallFiles(1000, options),
  unthrottled(false),
  unthrottled(true),
  ...transportScenarios(options),
  ...sftpScenarios(options),
];
