import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { type Body, type Entry, kindOfMode, type Reading } from '../archive.ts';
import { passwordProblem } from '../errors.ts';
import type { FolderWriter } from '../folder-writer.ts';
import { writeListed } from './listed.ts';
import { findPrograms, outputOf, textOf } from './program.ts';
import { countRarEntries } from './rar-headers.ts';

/** An entry of `lsar -json`. */
interface Listed {
  XADFileName?: string;
  XADFileSize?: number;
  XADIsDirectory?: number;
  XADIsLink?: number;
  XADIsHardLink?: number;
  XADIsEncrypted?: number;
  XADLinkDestination?: string;
  XADPosixPermissions?: number;
  XADLastModificationDate?: string;
  RAR5OSName?: string;
  RAR5Attributes?: number;
  RAR5BLAKE2spHash?: string;
}

function parseReport(json: string): { lsarContents?: Listed[]; lsarError?: unknown } {
  try {
    return JSON.parse(json);
  } catch (lsarError) {
    return { lsarError };
  }
}

function toEntry(listed: Listed): Entry {
  const mode = listed.XADPosixPermissions ?? (listed.RAR5OSName === 'Unix' ? listed.RAR5Attributes : undefined);
  const common = { path: listed.XADFileName ?? '', mode, modified: new Date(listed.XADLastModificationDate ?? '') };
  const target = listed.XADLinkDestination;
  if (listed.XADIsDirectory) return { ...common, kind: 'folder', size: 0 };
  if (target !== undefined) return { ...common, kind: listed.XADIsHardLink ? 'hardlink' : 'symlink', target, size: 0 };
  return { ...common, kind: listed.XADIsLink ? 'symlink' : kindOfMode(mode), size: listed.XADFileSize ?? 0 };
}

/** For RAR, where no 7-Zip can unpack it. unar decodes to its standard output, and writes no file. */
export async function readWithUnar(reading: Reading, writer: FolderWriter): Promise<void> {
  const { parts, password, signal } = reading;
  const [[unar], [lsar]] = await Promise.all([findPrograms('unar'), findPrograms('lsar')]);
  if (!unar || !lsar) {
    throw new SluiceError(
      'unsupported',
      msg`A RAR archive needs 7-Zip from 7-zip.org, or the package unar (Debian, Ubuntu, Homebrew). Install one of them.`,
    );
  }
  // unar asks for a password only if its output is a terminal, and reads none from its input. Other users can see an
  // argument, so it gets one only if the archive needs it.
  let secret: string[] = [];
  const explain = (complaint = ''): Error => {
    if (secret.length > 0)
      return new SluiceError(
        'password-needed',
        msg`The password is wrong, or unar cannot unpack this archive. 7-Zip from 7-zip.org unpacks more kinds of RAR.`,
      );
    if (/requires a password/.test(complaint)) return passwordProblem(undefined);
    return new SluiceError(
      'bad-archive',
      msg`The archive is damaged, a part of it is missing, or unar cannot unpack it. 7-Zip from 7-zip.org unpacks more kinds of RAR.`,
    );
  };
  const run = (program: string, ...args: string[]): Body =>
    outputOf(program, [...args, '-no-recursion', ...secret, parts[0]?.path ?? ''], { signal, explain });
  async function list(): Promise<Listed[]> {
    const { lsarContents = [], lsarError } = parseReport(await textOf(run(lsar ?? '', '-json')));
    if (lsarError) throw explain();
    if (secret.length === 0 && lsarContents.some((one) => one.XADIsEncrypted)) throw passwordProblem(undefined);
    return lsarContents;
  }
  const listing = await list().catch((error: unknown) => {
    if (!password || !(error instanceof SluiceError) || error.code !== 'password-needed') throw error;
    secret = ['-password', password];
    return list();
  });
  if (listing.length < ((await countRarEntries(reading)) ?? Number.POSITIVE_INFINITY)) throw explain();
  if (listing.some((one) => one.RAR5BLAKE2spHash && one.XADFileSize)) {
    throw new SluiceError(
      'unsupported',
      msg`unar cannot check this archive's BLAKE2 checksums. Install 7-Zip from 7-zip.org.`,
    );
  }
  const entries = listing.map(toEntry);
  const size = entries.reduce((sum, entry) => sum + entry.size, 0);
  async function* bodies(): Body {
    let length = 0;
    for await (const chunk of run(unar ?? '', '-quiet', '-output-directory', '-')) {
      length += chunk.length;
      if (length > size) throw explain();
      yield chunk;
    }
    if (length < size) throw explain();
  }
  await writeListed(entries, bodies(), reading, writer);
  // When it writes to its output, unar checks no checksum and reports no failure. That takes a second pass.
  await textOf(run(lsar, '-test'));
}
