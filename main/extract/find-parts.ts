import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { archivePart } from '../../common/archives.ts';
import { SluiceError } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import type { Archive } from './archive.ts';
import { notAnArchive } from './errors.ts';

/** Finds the set that a file belongs to. Names cannot tell that a set's end is missing, so the readers do. */
export async function findParts(dir: string, name: string): Promise<Archive & { stem: string }> {
  const own = archivePart(name);
  if (!own) throw notAnArchive(name);
  const found = (await readdir(dir, { withFileTypes: true }))
    .flatMap((file) => {
      const part = file.isFile() && file.name.startsWith(own.stem) ? archivePart(file.name) : undefined;
      // Where `a.zip` and `a.ZIP` both exist, the one that was asked for counts.
      const belongs = part?.set === own.set && (part.number !== own.number || file.name === name);
      return belongs ? { name: file.name, number: part.number } : [];
    })
    .sort((a, b) => a.number - b.number);
  if (!found.some((part) => part.name === name))
    throw new SluiceError('not-found', msg`${name} has been moved or deleted.`);
  const gap = found.findIndex(({ number }, index) => Number.isFinite(number) && number !== index + 1);
  if (gap >= 0) throw new SluiceError('bad-archive', msg`Part ${gap + 1} of the archive is missing.`);
  if (own.scheme === 'zip' && Number.isFinite(found.at(-1)?.number))
    throw new SluiceError('bad-archive', msg`The archive's last part, ${`${own.stem}.zip`}, is missing.`);
  const paths = found.map((part) => join(dir, part.name));
  const parts = await Promise.all(paths.map(async (path) => ({ path, size: (await stat(path)).size })));
  return { parts, scheme: own.scheme, stem: own.stem, size: parts.reduce((sum, { size }) => sum + size, 0) };
}
