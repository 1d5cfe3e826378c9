import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { CommandInput, CommandResult, ServiceCommandName } from '../../../common/contract.ts';
import {
  canPause,
  canResume,
  type DownloadView,
  hasEnded,
  isRunning,
  STATUSES,
  type Status,
} from '../../../common/downloads.ts';
import { SluiceError, toProblem } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { parseInput, runCommand } from '../../../common/run-command.ts';
import { publicLink } from '../../links/url.ts';
import type { ApiContext } from '../context.ts';
import {
  addRequestOf,
  changedDefaults,
  type Defaults,
  globalOptionsOf,
  limitsOf,
  optionsOf,
  optionsSchema,
  requireChangeable,
  settingsOf,
} from './options.ts';
import { filesOf, serversOf, statusOf, urisOf } from './status.ts';

/** The version whose interface this is. Clients choose their features by it. */
const ARIA2_VERSION = '1.36.0';
const ALL = Number.MAX_SAFE_INTEGER;
const ACTIVE = STATUSES.filter(isRunning);
const WAITING: Status[] = ['queued', 'paused'];
const STOPPED = STATUSES.filter(hasEnded);

export type Method = (params: unknown[]) => Promise<unknown>;

const gid = z.string();
const uris = z.array(z.string());
const keys = z.array(z.string()).optional();

/** Parameters come by position. Naming them lets an error say which is wrong. */
function method<Shape extends z.ZodRawShape>(
  shape: Shape,
  run: (input: z.infer<z.ZodObject<Shape>>) => unknown,
): Method {
  const schema = z.object(shape);
  return async (params) =>
    run(parseInput(schema, Object.fromEntries(Object.keys(shape).map((name, at) => [name, params[at] ?? undefined]))));
}

export function aria2Methods({ handlers, totals, notify }: ApiContext): Record<string, Method> {
  const sessionId = randomBytes(20).toString('hex');
  let defaults: Defaults = { headers: new Map(), proxies: {} };
  const call = <Name extends ServiceCommandName>(name: Name, input: CommandInput<Name>): Promise<CommandResult<Name>> =>
    runCommand(handlers, name, input);
  const ok = async (work: unknown): Promise<string> => {
    await work;
    return 'OK';
  };
  const find = async (status: Status[], more: CommandInput<'list'> = {}): Promise<DownloadView[]> =>
    (await call('list', { status, filesOnly: true, limit: ALL, ...more })).downloads;
  const countOf = async (status: Status[]): Promise<string> =>
    String((await call('list', { status, filesOnly: true, limit: 0 })).total);

  const shownOptions = async (id: string): Promise<Record<string, string>> =>
    optionsOf(await call('details', { id }), await call('settings', {}));

  /** A negative offset counts from the end, and the reply then runs backwards. */
  const page = (status: Status[], sort: 'queue' | 'finished'): Method =>
    method({ offset: z.int(), num: z.int().min(0), keys }, async ({ offset, num, keys }) => {
      const views = await find(status, {
        sort,
        reverse: offset < 0,
        offset: offset < 0 ? -offset - 1 : offset,
        limit: num,
      });
      return views.map((view) => statusOf(view, keys));
    });

  const change = (
    command: 'pause' | 'resume' | 'cancel' | 'remove',
    applies: (status: Status) => boolean,
    done: string,
  ): Method =>
    method({ gid }, async ({ gid }) => {
      if (!applies((await call('download', { id: gid })).status))
        throw new SluiceError('wrong-state', msg`GID#${gid} cannot be ${done} now`);
      await call(command, { ids: [gid] });
      return command === 'remove' ? 'OK' : gid;
    });

  async function moveTo(id: string, target: (current: number, length: number) => number): Promise<number> {
    const ids = (await find(WAITING)).map((view) => view.id);
    if (!ids.includes(id)) throw new SluiceError('wrong-state', msg`GID#${id} not found in the waiting queue.`);
    const position = Math.max(0, Math.min(ids.length - 1, target(ids.indexOf(id), ids.length)));
    await call('move', { ids: [id], before: ids.filter((other) => other !== id)[position] ?? null });
    return position;
  }

  const pause = change('pause', canPause, 'paused');
  const remove = change('cancel', (status) => !hasEnded(status), 'removed');
  const pauseAll = method({}, () => ok(call('pauseAll', {})));
  const noTorrents = method({}, () => {
    throw new SluiceError(
      'unsupported',
      msg`Sluice does not support BitTorrent or uploaded Metalink files. Use aria2.addUri with HTTP or HTTPS links.`,
    );
  });

  /** Extensions hide a refusal, and the user is left wondering why the browser took the download. */
  const showingRefusal =
    (add: Method): Method =>
    (params) =>
      add(params).catch((error: unknown) => {
        notify(msg`A download from an extension or another program was refused. ${toProblem(error)}`);
        throw error;
      });

  return {
    addUri: showingRefusal(
      method(
        { uris: uris.min(1), options: optionsSchema, position: z.int().min(0).optional() },
        async ({ uris, options, position }) => {
          const [id = ''] = (await handlers.add(addRequestOf(uris, options, defaults))).ids;
          // It may have started already, and then has no place in the line.
          if (position !== undefined) await moveTo(id, () => position).catch(() => {});
          return id;
        },
      ),
    ),
    addTorrent: showingRefusal(noTorrents),
    addMetalink: showingRefusal(noTorrents),
    getPeers: noTorrents,
    tellStatus: method({ gid, keys }, async ({ gid, keys }) => {
      const details = await call('details', { id: gid });
      return statusOf(details.download, keys, details);
    }),
    tellActive: method({ keys }, async ({ keys }) => (await find(ACTIVE)).map((view) => statusOf(view, keys))),
    tellWaiting: page(WAITING, 'queue'),
    tellStopped: page(STOPPED, 'finished'),
    pause,
    forcePause: pause,
    pauseAll,
    forcePauseAll: pauseAll,
    unpause: change('resume', canResume, 'unpaused'),
    unpauseAll: method({}, () => ok(call('resumeAll', {}))),
    remove,
    forceRemove: remove,
    removeDownloadResult: change('remove', hasEnded, 'cleared'),
    purgeDownloadResult: method({}, async () =>
      ok(call('remove', { ids: (await find(STOPPED, { filesOnly: false })).map(({ id }) => id) })),
    ),
    changePosition: method({ gid, pos: z.int(), how: z.enum(['POS_SET', 'POS_CUR', 'POS_END']) }, ({ gid, pos, how }) =>
      moveTo(gid, (current, length) => pos + { POS_SET: 0, POS_CUR: current, POS_END: length - 1 }[how]),
    ),
    getFiles: method({ gid }, ({ gid }) =>
      call('details', { id: gid }).then(({ download, mirrors }) => filesOf(download, mirrors)),
    ),
    getUris: method({ gid }, ({ gid }) =>
      call('details', { id: gid }).then(({ download, mirrors }) => urisOf(download, mirrors)),
    ),
    getServers: method({ gid }, async ({ gid }) => {
      const details = await call('details', { id: gid });
      if (!isRunning(details.download.status))
        throw new SluiceError('wrong-state', msg`No active download for GID#${gid}`);
      return serversOf(details);
    }),
    changeUri: method(
      { gid, fileIndex: z.literal(1), delUris: uris, addUris: uris, position: z.int().min(0).optional() },
      async ({ gid, delUris, addUris, position }) => {
        const { download, mirrors } = await call('details', { id: gid });
        if (hasEnded(download.status)) throw new SluiceError('wrong-state', msg`Cannot remove URIs from GID#${gid}`);
        const before = [download.url, ...mirrors];
        const unwanted = new Set(delUris.map(publicLink));
        const kept = before.filter((link) => !unwanted.has(link));
        const links = [...new Set([...kept.slice(0, position), ...addUris, ...kept.slice(position ?? kept.length)])];
        if (links.length === 0) throw new SluiceError('invalid-input', msg`delUris: a download must keep one URI.`);
        await call('setLinks', { id: gid, links });
        return [before.length - kept.length, addUris.length];
      },
    ),
    getOption: method({ gid }, ({ gid }) => shownOptions(gid)),
    changeOption: method({ gid, options: optionsSchema }, async ({ gid, options }) => {
      requireChangeable(options, await shownOptions(gid));
      return ok(call('updateDownload', { id: gid, ...limitsOf(options) }));
    }),
    getGlobalOption: method({}, async () => globalOptionsOf(await call('settings', {}), defaults)),
    changeGlobalOption: method({ options: optionsSchema }, async ({ options }) => {
      // Checked first and applied last, so that a refused call changes nothing.
      changedDefaults(defaults, options);
      await call('updateSettings', settingsOf(options));
      defaults = changedDefaults(defaults, options);
      return 'OK';
    }),
    getSessionInfo: method({}, () => ({ sessionId })),
    getGlobalStat: method({}, async () => {
      const [numActive, numWaiting, numStopped] = await Promise.all([ACTIVE, WAITING, STOPPED].map(countOf));
      return {
        downloadSpeed: String(totals().speed),
        uploadSpeed: '0',
        numActive,
        numWaiting,
        numStopped,
        numStoppedTotal: numStopped,
      };
    }),
    getVersion: method({}, () => ({ version: ARIA2_VERSION, enabledFeatures: ['GZip', 'HTTPS', 'Message Digest'] })),
    // Every command is on the disk by the time that it is answered.
    saveSession: method({}, () => 'OK'),
  };
}
