import { basename, dirname, join } from 'node:path';
import { z } from 'zod';
import { type CommandInput, serviceCommands } from '../../../common/contract.ts';
import type { DownloadDetails } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { parseSpeed } from '../../../common/format.ts';
import { checkHeaders, parseHeaderLines } from '../../../common/headers.ts';
import { MAX_CONNECTIONS, MAX_PARALLEL } from '../../../common/limits.ts';
import { type Message, msg } from '../../../common/message.ts';
import { parseInput } from '../../../common/run-command.ts';
import type { Settings } from '../../../common/settings.ts';
import { aria2Checksum } from '../../files/checksum.ts';
import type { AddRequest } from '../../queue/intake.ts';
import type { Proxies } from '../../queue/own-proxy.ts';
import { changedProxies, PROXY_OPTION, proxyOptionsOf } from './proxies.ts';

const DEFAULT_HEADER = /^(user-agent|referer)$/;
/** These decide the route, the identity or the file, and Sluice has nothing like them. */
const UNSUPPORTED =
  /^(no-proxy|ftp-proxy.*|(multiple-)?interface|async-dns-server|(load|save)-cookies|netrc-path|(ca-)?certificate|private-key|ssh-host-key-md|on-.*)$/;
const UNSUPPORTED_SWITCH = /^(dry-run|parameterized-uri|force-sequential)$/;
/** Honoured when a download is added, and only then. */
const PER_DOWNLOAD = /^(out|checksum|gid|header|(http|ftp)-(user|passwd))$/;

const optionValue = z.union([z.string(), z.number(), z.boolean()]).nullable();

/** Extensions send numbers, nulls and empty strings where aria2's manual has strings. */
export const optionsSchema = z
  .record(z.string(), z.union([optionValue, z.array(optionValue)], 'must be text, or a list of texts'))
  .nullish()
  .transform((options) => {
    const texts = Object.entries(options ?? {}).map(
      ([name, value]) => [name, [value].flat().join('\n').trim()] as const,
    );
    // An empty value means nothing, except where it clears a global option.
    return new Map(texts.filter(([name, text]) => text !== '' || PROXY_OPTION.test(name) || DEFAULT_HEADER.test(name)));
  });
export type Options = z.infer<typeof optionsSchema>;

/** Global options that Sluice's settings have no place for. As in aria2, they hold for later adds until it quits. */
export interface Defaults {
  headers: Options;
  proxies: Proxies;
}

function refuse(options: Options, applies: (name: string, value: string) => boolean, advice: Message): void {
  const [name] = [...options].find(([name, value]) => applies(name, value)) ?? [];
  if (name !== undefined) throw new SluiceError('unsupported', msg`${name.slice(0, 100)}: ${advice}`);
}

const refuseUnsupported = (options: Options): void =>
  refuse(
    options,
    (name, value) => UNSUPPORTED.test(name) || (UNSUPPORTED_SWITCH.test(name) && value === 'true'),
    msg`Sluice does not support this option. Leave it out.`,
  );

/** `shown` is what `getOption` gives, which a client may send back whole. */
export function requireChangeable(options: Options, shown: Record<string, string>): void {
  refuseUnsupported(options);
  const isFixed = (name: string): boolean =>
    name === 'dir' || [PER_DOWNLOAD, PROXY_OPTION, DEFAULT_HEADER].some((names) => names.test(name));
  refuse(
    options,
    (name, value) => isFixed(name) && value !== shown[name],
    msg`can be set only when a download is added.`,
  );
}

export function changedDefaults(defaults: Defaults, options: Options): Defaults {
  refuseUnsupported(options);
  refuse(options, (name) => PER_DOWNLOAD.test(name), msg`cannot be set for all downloads. Give it to aria2.addUri.`);
  const given = [...options].filter(([name]) => DEFAULT_HEADER.test(name));
  checkHeaders(Object.fromEntries(given));
  return { headers: new Map([...defaults.headers, ...given]), proxies: changedProxies(defaults.proxies, options) };
}

function speed(options: Options, name: string): number | undefined {
  const text = options.get(name);
  const value = text === undefined ? undefined : parseSpeed(text);
  if (text !== undefined && value === undefined)
    throw new SluiceError('invalid-input', msg`${name}: must be a speed such as 500K.`);
  return value;
}

/** The least of the named options that are given. */
function count(options: Options, names: string[], most: number): number | undefined {
  const given = names.flatMap((name) => options.get(name) ?? []).map(Number);
  return given.length > 0 ? Math.min(most, ...given) : undefined;
}

export const limitsOf = (options: Options): { speedLimit?: number; connections?: number } => ({
  speedLimit: speed(options, 'max-download-limit'),
  connections: count(options, ['max-connection-per-server', 'split'], MAX_CONNECTIONS),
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
  const given = Object.entries(own).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return { ...Object.fromEntries(given), ...parseHeaderLines(lines) };
}

/** As in aria2, it serves SFTP too, and a user in the link comes first. */
function withFtpLogin(link: string, options: Options): string {
  const [user, password] = [options.get('ftp-user'), options.get('ftp-passwd')];
  const url = (user || password) && /^\s*(ftps?|sftp):/i.test(link) ? URL.parse(link) : null;
  if (!url || url.password) return link;
  url.username ||= encodeURIComponent(user ?? 'anonymous');
  url.password = encodeURIComponent(password ?? '');
  return url.href;
}

function gidOf(options: Options): string | undefined {
  const gid = options.get('gid')?.toLowerCase();
  if (gid === undefined || /^0{16}$/.test(gid)) return undefined;
  if (/^[\da-f]{16}$/.test(gid)) return gid;
  throw new SluiceError('invalid-input', msg`gid: must be 16 hexadecimal digits.`);
}

/** Several URIs are one file and its mirrors. */
export function addRequestOf([url = '', ...mirrors]: string[], options: Options, defaults: Defaults): AddRequest {
  refuseUnsupported(options);
  const out = options.get('out');
  const id = gidOf(options);
  const request: CommandInput<'add'> = {
    links: [withFtpLogin(url, options)],
    mirrors: [...new Set(mirrors)].filter((mirror) => mirror !== url).map((mirror) => withFtpLogin(mirror, options)),
    name: out && basename(out),
    dir: out && dirname(out) !== '.' ? join(options.get('dir') ?? '', dirname(out)) : options.get('dir'),
    checksum: options.get('checksum'),
    headers: headersOf(options, url),
    paused: options.get('pause') === 'true',
    ...limitsOf(options),
  };
  const hasProxyOption = [...options.keys()].some((name) => PROXY_OPTION.test(name));
  // A download's own proxy for everything also replaces the global ones for single schemes.
  const inherited = options.get('all-proxy') ? { all: defaults.proxies.all } : defaults.proxies;
  const defaultHeaders = new Map([...defaults.headers].filter(([name]) => !options.has(name)));
  return {
    ...parseInput(serviceCommands.add.input, request),
    id,
    retriesFailed: id === undefined,
    proxies: hasProxyOption ? changedProxies(inherited, options) : undefined,
    defaults: { headers: headersOf(defaultHeaders, url), proxies: defaults.proxies },
  };
}

export const settingsOf = (options: Options): Partial<Settings> => ({
  downloadDir: options.get('dir'),
  parallel: count(options, ['max-concurrent-downloads'], MAX_PARALLEL),
  connections: limitsOf(options).connections,
  speedLimit: speed(options, 'max-overall-download-limit'),
});

export const globalOptionsOf = (
  { downloadDir, parallel, connections, speedLimit }: Settings,
  { headers, proxies }: Defaults,
): Record<string, string> => ({
  ...Object.fromEntries(headers),
  ...proxyOptionsOf(proxies),
  dir: downloadDir,
  'max-concurrent-downloads': String(parallel),
  'max-connection-per-server': String(connections),
  'max-overall-download-limit': String(speedLimit),
  'max-download-limit': '0',
  split: String(connections),
  continue: 'true',
});

/** Headers and proxies are left out, as they may hold secrets. */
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
