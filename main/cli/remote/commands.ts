import { resolve } from 'node:path';
import type { DownloadView } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { formatBytes, formatPercent, formatSpeed, plainText } from '../../../common/format.ts';
import { msg } from '../../../common/message.ts';
import type { ExitCode } from '../exit-codes.ts';
import type { GetFlags } from '../get/flags.ts';
import { requestFrom } from '../get/request.ts';
import { connect } from './client.ts';

const ALL = Number.MAX_SAFE_INTEGER;

interface ClientFlags {
  server?: string;
  json?: boolean;
}

function print({ json }: ClientFlags, result: unknown, lines: string[]): void {
  if (!json && lines.length === 0) process.stderr.write('No downloads match.\n');
  process.stdout.write((json ? [JSON.stringify(result)] : lines).map((line) => `${plainText(line)}\n`).join(''));
}

function lineOf({ id, status, received, size, speed, name, ...rest }: DownloadView): string {
  const problem = rest.extraction?.status === 'failed' ? rest.extraction.problem : rest.problem;
  const figures = [
    (size ? formatPercent(received / size) : '').padStart(4),
    (size === null ? '' : formatBytes(size)).padStart(8),
    (speed ? formatSpeed(speed) : '').padStart(10),
  ];
  return [id, status.padEnd(9), ...figures, problem ? `${name}: ${problem.message}` : name].join('  ');
}

/** An empty one, as from a script's unset variable, names no download. */
function idStartingWith(prefix: string, known: string[]): string {
  const [id, ...others] = known.filter((one) => prefix !== '' && one.startsWith(prefix));
  if (id && others.length === 0) return id;
  throw new SluiceError(
    'unknown-download',
    id
      ? msg`Several downloads have an ID that starts with ${prefix}.`
      : msg`No download has an ID that starts with ${prefix}.`,
  );
}

export async function add(
  urls: string[],
  flags: GetFlags & ClientFlags & { limit?: number; paused?: boolean },
): Promise<ExitCode> {
  const { request, bestCode } = await requestFrom(urls, flags);
  const { connections, limit: speedLimit, paused, server } = flags;
  // A folder on another computer means nothing relative to this one's.
  const dir = request.dir && server === undefined ? resolve(request.dir) : request.dir;
  const result = await (await connect(server))('add', { ...request, dir, connections, speedLimit, paused });
  print(flags, result, result.ids);
  return bestCode;
}

export async function list(
  search: string | undefined,
  flags: ClientFlags & { status?: DownloadView['status'][] },
): Promise<void> {
  const { downloads } = await (await connect(flags.server))('list', { search, status: flags.status, limit: ALL });
  print(flags, { downloads }, downloads.map(lineOf));
}

export async function control(
  verb: 'pause' | 'resume' | 'cancel' | 'retry',
  prefixes: string[],
  flags: ClientFlags & { all?: boolean },
): Promise<void> {
  if (prefixes.length > 0 === Boolean(flags.all))
    throw new SluiceError('invalid-input', msg`Give the IDs to ${verb}, or --all.`);
  const call = await connect(flags.server);
  const everything = async (): Promise<DownloadView[]> => (await call('list', { limit: ALL })).downloads;
  const before = new Map((await everything()).map(({ id, status }) => [id, status]));
  const ids = prefixes.map((prefix) => idStartingWith(prefix, [...before.keys()]));
  if (!flags.all) await call(verb, { ids });
  else if (verb === 'retry') await call(verb, { ids: [...before.keys()].filter((id) => before.get(id) === 'failed') });
  else await call(`${verb}All`, {});
  const downloads = (await everything()).filter(({ id, status }) =>
    flags.all ? status !== before.get(id) : ids.includes(id),
  );
  print(flags, { downloads }, downloads.map(lineOf));
}

/** Prints the entries as they were. */
export async function remove(
  prefixes: string[],
  flags: ClientFlags & { all?: boolean; finished?: boolean },
): Promise<void> {
  if ([prefixes.length > 0, flags.all, flags.finished].filter(Boolean).length !== 1)
    throw new SluiceError('invalid-input', msg`Give the IDs to remove, or --all, or --finished.`);
  const call = await connect(flags.server);
  const { downloads: before } = await call('list', { limit: ALL });
  const known = before.map(({ id }) => id);
  let ids = flags.all ? known : prefixes.map((prefix) => idStartingWith(prefix, known));
  if (flags.finished) ({ ids } = await call('clearFinished', {}));
  else await call('remove', { ids });
  const removed = new Set(ids);
  const downloads = before.filter(({ id, groupId = '' }) => removed.has(id) || removed.has(groupId));
  print(flags, { downloads }, downloads.map(lineOf));
}
