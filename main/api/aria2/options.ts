import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import type { CommandInput } from '../../../common/contract.ts';
import type { DownloadDetails } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { parseSpeed } from '../../../common/format.ts';
import { parseHeaderLines } from '../../../common/headers.ts';
import { MAX_CONNECTIONS, MAX_PARALLEL } from '../../../common/limits.ts';
import type { Settings } from '../../../common/settings.ts';
import { aria2Checksum } from '../../engine/verify/checksum.ts';

/** Extensions send numbers, nulls and empty strings where aria2's manual has strings. Unknown options are ignored. */
export const optionsSchema = z
  .record(z.string(), z.unknown())
  .nullish()
  .transform((options) => {
    const given = Object.entries(options ?? {}).filter(([, value]) => value !== null && String(value).trim() !== '');
    return new Map(
      given.map(([name, value]) => [
        name,
        [value]
          .flat()
          .map((part) => part ?? '')
          .join('\n'),
      ]),
    );
  });
export type Options = z.infer<typeof optionsSchema>;

function speed(options: Options, name: string): number | undefined {
  const text = options.get(name);
  const value = text === undefined ? undefined : parseSpeed(text);
  if (text !== undefined && value === undefined)
    throw new SluiceError('invalid-input', `${name}: must be a speed such as 500K.`);
  return value;
}

const count = (options: Options, name: string, most: number): number | undefined =>
  options.has(name) ? Math.min(most, Number(options.get(name))) : undefined;

export const limitsOf = (options: Options): { speedLimit?: number; connections?: number } => ({
  speedLimit: speed(options, 'max-download-limit'),
  connections: count(options, 'max-connection-per-server', MAX_CONNECTIONS),
});

function headersOf(options: Options, url: string): Record<string, string> {
  // Also left out: HTTP/2's pseudo-headers and headers without a value, which browsers hand to extensions.
  const lines = (options.get('header') ?? '').split(/\r?\n/).filter((line) => /^\s*[^:\s]+\s*:\s*\S/.test(line));
  const referer = options.get('referer');
  const user = options.get('http-user');
  const basic = user && `Basic ${Buffer.from(`${user}:${options.get('http-passwd') ?? ''}`).toString('base64')}`;
  const own = {
    referer: referer === '*' ? url : referer,
    'user-agent': options.get('user-agent'),
    authorization: basic,
  };
  const given = Object.entries(own).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return { ...Object.fromEntries(given), ...parseHeaderLines(lines) };
}

/** Several URIs are one file and its mirrors. */
export function addRequestOf([url = '', ...mirrors]: string[], options: Options): CommandInput<'add'> {
  const out = options.get('out');
  return {
    links: [url],
    mirrors: [...new Set(mirrors)].filter((mirror) => mirror !== url),
    name: out && basename(out),
    dir: out && dirname(out) !== '.' ? join(options.get('dir') ?? '', dirname(out)) : options.get('dir'),
    checksum: options.get('checksum'),
    headers: headersOf(options, url),
    paused: options.get('pause') === 'true',
    ...limitsOf(options),
  };
}

export const settingsOf = (options: Options): Partial<Settings> => ({
  downloadDir: options.get('dir'),
  parallel: count(options, 'max-concurrent-downloads', MAX_PARALLEL),
  connections: limitsOf(options).connections,
  speedLimit: speed(options, 'max-overall-download-limit'),
});

export const globalOptionsOf = ({
  downloadDir,
  parallel,
  connections,
  speedLimit,
}: Settings): Record<string, string> => ({
  dir: downloadDir,
  'max-concurrent-downloads': String(parallel),
  'max-connection-per-server': String(connections),
  'max-overall-download-limit': String(speedLimit),
  'max-download-limit': '0',
  split: String(connections),
  continue: 'true',
});

/** Headers are left out, as they may hold cookies. */
export function optionsOf(
  { download, speedLimit, connectionCeiling, checksum }: DownloadDetails,
  settings: Settings,
): Record<string, string> {
  const connections = String(connectionCeiling ?? settings.connections);
  return {
    dir: download.dir,
    out: download.name,
    'max-download-limit': String(speedLimit),
    'max-connection-per-server': connections,
    split: connections,
    continue: 'true',
    ...(checksum && { checksum: aria2Checksum(checksum) }),
  };
}
