import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Entry, Reading } from '../archive.ts';
import { damaged, passwordProblem } from '../errors.ts';
import type { FolderWriter } from '../folder-writer.ts';
import { writeListed } from './listed.ts';
import { findPrograms, gistOf, outputOf, textOf } from './program.ts';

/** What `7z i` shows where a build can unpack the format. Debian's has no RAR decoder, and older ones no zstd. */
const ABILITIES = {
  '7z': /\s7z\s/,
  zip: /\szip\s/,
  rar: /40305\s+Rar5/,
  bzip2: /\sbzip2\s/,
  xz: /\sxz\s/,
  zstd: /\szstd\s/,
};
type Format = keyof typeof ABILITIES;

export async function sevenZipFor(format: Format): Promise<string | undefined> {
  for (const program of await findPrograms('7zz', '7z', '7za')) {
    const abilities = await textOf(outputOf(program, ['i'], { explain: () => undefined })).catch(() => '');
    if (ABILITIES[format].test(abilities)) return program;
  }
  return undefined;
}

export async function requireSevenZip(format: Format): Promise<string> {
  const program = await sevenZipFor(format);
  if (program) return program;
  throw new SluiceError(
    'unsupported',
    msg`This ${format} archive needs a recent 7-Zip. Install it from 7-zip.org, or as the package 7zip (Debian, Ubuntu) or sevenzip (Homebrew).`,
  );
}

const KINDS: Record<string, Entry['kind']> = { '-': 'file', '0': 'file', d: 'folder', l: 'symlink' };

function toEntry(block: string): Entry {
  const field = (name: string): string | undefined => new RegExp(`^${name} = ([^\\r\\n]+)`, 'm').exec(block)?.[1];
  const attributes = field('Attributes') ?? '';
  const [, type = '-', letters = ''] = /([-\w])([-rwxsStT]{9})$/.exec(attributes) ?? [];
  const mode = [...letters].reduce((bits, letter) => bits * 2 + Number(/[a-z]/.test(letter)), 0);
  const modified = new Date((field('Modified') ?? '').slice(0, 19).replace(' ', 'T'));
  const common = { path: field('Path') ?? '', mode, modified, size: 0 };
  if (field('Folder') === '+' || /^[A-Z]*D/.test(attributes)) return { ...common, kind: 'folder' };
  // RAR 5 keeps a link's target in the header. The other formats keep it as the body.
  const [symlink, hardLink] = [field('Symbolic Link'), field('Hard Link')];
  if (symlink) return { ...common, kind: 'symlink', target: symlink };
  if (hardLink) return { ...common, kind: 'hardlink', target: hardLink };
  return { ...common, kind: KINDS[type] ?? 'special', size: Number(/^\d+$/.exec(field('Size') ?? '')?.[0] ?? 0) };
}

/** 7-Zip lists the archive and decodes it to its standard output. It writes no file. */
export async function readWithSevenZip(program: string, reading: Reading, writer: FolderWriter): Promise<void> {
  const { parts, scheme, password, signal } = reading;
  // No wildcards in the archive's name, no NTFS streams, and UTF-8 whatever the console's code page.
  const target = ['-spd', '-sns-', '-sccUTF-8', '--', parts.at(scheme === 'zip' ? -1 : 0)?.path ?? ''];
  const input = `${password ?? ''}\n`;
  function explain(complaint: string): Error {
    if (/wrong password(\?| :)/i.test(complaint)) return passwordProblem(password);
    if (!/unsupported method/i.test(complaint)) return damaged(gistOf(complaint));
    return new SluiceError('unsupported', msg`The archive is compressed in a way that ${program} cannot unpack.`);
  }
  const listing = await textOf(outputOf(program, ['l', '-slt', '-ba', ...target], { signal, input, explain }));
  const blocks = listing.split(/\r?\n\r?\n/).filter((block) => /^Size = /m.test(block));
  if (!password && /^Encrypted = \+/m.test(listing)) throw passwordProblem(password);
  const entries = blocks.map(toEntry);
  // It reports a data error for each hard link that it is to send to its output.
  const harmless = new Set(
    entries.flatMap(({ kind, path }) => (kind === 'hardlink' ? `ERROR: Data Error : ${path}` : [])),
  );
  const output = outputOf(program, ['x', '-so', ...target], {
    signal,
    input,
    explain(complaint) {
      const lines = complaint.split(/\r?\n/).filter(Boolean);
      return lines.length > 0 && lines.every((line) => harmless.has(line)) ? undefined : explain(complaint);
    },
  });
  await writeListed(entries, output, reading, writer);
}
