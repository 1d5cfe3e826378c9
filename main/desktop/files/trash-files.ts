import { lstat } from 'node:fs/promises';
import { shell } from 'electron';
import { replacingFolder } from '../../../common/archives.ts';
import { SluiceError, toOutcome } from '../../../common/errors.ts';
import { count, msg } from '../../../common/message.ts';
import type { Service } from '../../service/service.ts';

async function trash(path: string): Promise<void> {
  const found = await lstat(path).catch(({ code }: NodeJS.ErrnoException) => {
    if (code !== 'ENOENT') throw new SluiceError('disk-error', msg`Its folder cannot be read (${code}).`);
  });
  if (!found) return;
  if (found.isDirectory()) throw new SluiceError('wrong-state', msg`A folder has taken its place.`);
  await shell.trashItem(path).catch(() => {
    throw new SluiceError('unsupported', msg`Its drive may have no trash, or it is in use. Delete it from its folder.`);
  });
}

/** Never deletes for good. A file that cannot go keeps its entry, and does not stop the others. */
export async function trashFiles(service: Service, ids: string[]): Promise<void> {
  const files: { id: string; name: string; path?: string }[] = [];
  for (const id of new Set(ids)) {
    const { download } = await service.handlers.details({ id });
    const { name, status } = download;
    if (status !== 'completed')
      throw new SluiceError('wrong-state', msg`${name} has not finished, so nothing was trashed.`);
    // An archive that was deleted after extracting has only its entry left.
    files.push({ id, name, path: replacingFolder(download) ? undefined : await service.pathOf(id) });
  }

  const gone: string[] = [];
  let failure: SluiceError | undefined;
  for (const { id, name, path } of files) {
    const outcome = await toOutcome(() => (path ? trash(path) : undefined));
    if (outcome.ok) gone.push(id);
    else
      failure ??= new SluiceError(outcome.error.code, msg`${name} could not be moved to the trash. ${outcome.error}`);
  }
  await service.handlers.remove({ ids: gone });
  if (!failure) return;
  const kept = files.length - gone.length;
  throw kept === 1 ? failure : new SluiceError(failure.code, msg`${count(kept, 'file')} stayed. ${failure}`);
}
