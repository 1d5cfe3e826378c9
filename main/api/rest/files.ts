import { readdir } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import type { FastifyInstance } from 'fastify';
import { type FolderListing, foldersInput } from '../../../common/api.ts';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { parseInput } from '../../../common/run-command.ts';
import { errnoOf } from '../../files/disk-errors.ts';
import { fileHeaders } from '../../files/served-headers.ts';
import type { ApiContext } from '../context.ts';
import type { AllowedFolders } from '../guards/allowed-folders.ts';
import { sendFile } from '../send-file.ts';

async function listFolders(folders: AllowedFolders, asked: string | undefined): Promise<FolderListing> {
  const entryOf = (path: string): FolderListing['folders'][number] => ({ name: basename(path) || path, path });
  const roots = await folders.roots();
  if (asked === undefined) return { path: null, parent: null, folders: roots.map(entryOf) };
  const path = resolve(asked);
  await folders.require(path, 'path');
  const entries = await readdir(path, { withFileTypes: true }).catch((error: unknown) => {
    // The download folder itself is made with the first download.
    if (errnoOf(error) === 'ENOENT' && roots.includes(path)) return [];
    throw new SluiceError('not-found', msg`path: is not a folder that can be read.`);
  });
  const names = entries.flatMap((entry) => (entry.isDirectory() && !entry.name.startsWith('.') ? entry.name : []));
  names.sort(new Intl.Collator(undefined, { numeric: true }).compare);
  const parent = dirname(path) !== path && (await folders.contains(dirname(path))) ? dirname(path) : null;
  return { path, parent, folders: names.map((name) => entryOf(join(path, name))) };
}

export function fileRoutes(app: FastifyInstance, { handlers, folders, pathOf }: ApiContext): void {
  app.get('/folders', async ({ query }) => ({
    ok: true,
    data: await listFolders(folders, parseInput(foldersInput, query).path),
  }));

  app.get<{ Params: { id: string }; Querystring: { inline?: string } }>(
    '/downloads/:id/file',
    async (request, reply) => {
      const { id, name, status, group } = await handlers.download(request.params);
      if (status !== 'completed' || group)
        throw new SluiceError('wrong-state', msg`Only a finished file can be fetched.`);
      const path = await pathOf(id);
      await folders.require(path, 'file');
      return sendFile(request, reply, path, {
        ...fileHeaders(name, /^(|1|true)$/.test(request.query.inline ?? 'no')),
        'cache-control': 'private, no-cache',
      });
    },
  );
}
