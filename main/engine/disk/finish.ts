import { lstat } from 'node:fs/promises';
import type { ChecksumResult } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import { KiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import { type Checksum, type Digest, GIT_SHA1 } from '../../files/checksum.ts';
import { unlessMissing } from '../../files/disk-errors.ts';
import { fileIdOf, statsOf, syncFolder } from '../../files/durable.ts';
import { open, rm } from '../../files/file-system.ts';
import { type Hasher, hashFile } from '../../files/hasher.ts';
import type { ExistingFile, Finished, Listener } from '../task.ts';
import { findIdenticalFile } from './identical-file.ts';
import type { PartFile } from './part-file.ts';
import { partPaths } from './part-paths.ts';
import { publish, replaceSaved } from './publish.ts';

export interface Verification {
  checksum: Checksum | undefined;
  /** Filled as each checksum is compared. */
  results: ChecksumResult[];
  signal: AbortSignal;
  /** If a file of this name has the same bytes, it is the result and the new one is dropped. */
  identicalFileName?: string;
  /** Replaces the part file's numbered name, if it has become free. */
  preferredName?: string;
  existing?: ExistingFile;
}

/** Every hash that the server stated. A CRC is slow to compute and adds nothing to a hash, so it counts only alone. */
function digestsToCheck({ facts }: PartFile): Digest[] {
  const hashes = facts.identity.digests.filter(({ algorithm }) => !algorithm.startsWith('crc'));
  return hashes.length > 0 ? hashes : facts.identity.digests;
}

/** The algorithms to run over the wire bytes while they arrive. Git's begins with the size, so it waits for the end. */
export function algorithmsFor(part: PartFile, checksum: Checksum | undefined): Digest['algorithm'][] {
  return [checksum, ...digestsToCheck(part)]
    .flatMap((wanted) => wanted?.algorithm ?? [])
    .filter((name) => name !== GIT_SHA1);
}

function compare(
  part: PartFile,
  { algorithm, hex }: Digest,
  actual: string,
  from: ChecksumResult['from'],
  results: ChecksumResult[],
): void {
  results.push({ algorithm, expected: hex, actual, from });
  if (actual === hex) return;
  throw new SluiceError(
    'checksum-mismatch',
    from === 'user'
      ? msg`The file's ${algorithm} checksum is ${actual}, but the one given is ${hex}. It stays as ${part.name}.part; another try checks it again, and downloads afresh if it still fails.`
      : msg`The file's ${algorithm} checksum is ${actual}, but the server's own is ${hex}. It stays as ${part.name}.part; another try checks it again, and downloads afresh if it still fails.`,
  );
}

/** Decodes beside the part file, if the server's encoding is not the file itself. */
async function decodeIfPacked(
  part: PartFile,
  wireSize: number,
  signal: AbortSignal,
): Promise<{ size: number; fileId: string } | undefined> {
  const { identity } = part.facts;
  if (!identity.encoding || wireSize === 0) return undefined;
  const { decodeFile, decodersFor } = await import('./decode.ts');
  const decoders = decodersFor(identity, part.name, await part.read(0, 4 * KiB));
  if (decoders.length === 0) return undefined;
  // From here on there are two files, and only a sidecar tells a later run whose they are.
  await part.checkpoint();
  await rm(part.paths.decoded, { force: true });
  const size = await decodeFile({ from: part.path, to: part.paths.decoded, wireSize }, decoders, signal);
  const file = await open(part.paths.decoded, 'r+');
  try {
    if (identity.modified !== null) await file.utimes(new Date(), new Date(identity.modified)).catch(() => {});
    await file.datasync();
    return { size, fileId: fileIdOf(statsOf(file)) };
  } finally {
    await file.close();
  }
}

async function finalName({ folder, name }: PartFile, preferred: string | undefined): Promise<string> {
  if (preferred === undefined || preferred === name) return name;
  const { final, part } = partPaths(folder.path, preferred);
  const others = await Promise.all([final, part].map((path) => unlessMissing(lstat(path))));
  return others.some(Boolean) ? name : preferred;
}

/** Verifies a whole part file, decodes it if need be, and only then gives it its name. */
export async function finish(
  part: PartFile,
  hasher: Hasher,
  { checksum, results, signal, identicalFileName, preferredName, existing }: Verification,
  listener: Listener,
): Promise<Finished> {
  const wireSize = part.writer.written.total;
  const hashes = await hasher.finish(wireSize);
  const wireHash = async ({ algorithm }: Digest): Promise<string> =>
    hashes.get(algorithm) ?? hashFile(part.path, algorithm, signal);
  const digests = digestsToCheck(part);
  for (const digest of digests)
    if (!digest.isOfDecoded) compare(part, digest, await wireHash(digest), 'server', results);

  let decoded: Awaited<ReturnType<typeof decodeIfPacked>>;
  const fileHash = (wanted: Digest): Promise<string> =>
    decoded ? hashFile(part.paths.decoded, wanted.algorithm, signal) : wireHash(wanted);
  try {
    decoded = await decodeIfPacked(part, wireSize, signal);
    for (const digest of digests)
      if (digest.isOfDecoded) compare(part, digest, await fileHash(digest), 'server', results);
    if (checksum) compare(part, checksum, await fileHash(checksum), 'user', results);
  } catch (error) {
    await rm(part.paths.decoded, { force: true }).catch(() => {});
    throw error;
  }

  const result = (): string => (decoded ? part.paths.decoded : part.path);
  // A numbered name means that there is another file to compare with.
  if (identicalFileName !== undefined && identicalFileName !== part.name) {
    const own = { algorithm: 'sha256', hex: await hashFile(result(), 'sha256', signal) } as const;
    const identical = await findIdenticalFile(
      part.folder.path,
      identicalFileName,
      { size: decoded?.size ?? wireSize, checksum: own },
      signal,
    );
    if (identical) return part.remove().then(() => identical);
  }

  const fileId = decoded?.fileId ?? part.fileId;
  await part.seal(fileId);
  const target = { dir: part.folder.path, name: await finalName(part, preferredName) };
  const announce = (candidate: string): Promise<void> => listener.publishing({ name: candidate, fileId });
  const name =
    (existing && (await replaceSaved(result(), target.dir, existing, announce))) ??
    (await publish(result(), target, announce));
  if (part.hasCheckpoint) await syncFolder(target.dir);
  if (part.hasSidecar) await part.remove().catch(() => {});
  return { name, size: decoded?.size ?? wireSize };
}
