import { posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { crc32 } from 'node:zlib';
import yauzl from 'yauzl';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Collector } from '../collector.ts';
import { tidy } from '../decode.ts';
import { checkParts } from '../lines.ts';
import { notRead } from '../refusals.ts';
import { looksLikeLink } from '../url.ts';
import type { Tag } from './markup.ts';
import { readRows } from './table.ts';
import { visitXml } from './xml.ts';

const MAX_UNPACKED_BYTES = 100_000_000;
const MAX_ZIP_ENTRIES = 10_000;
/** Excel's own. */
const MAX_FORMULA_LENGTH = 8192;
const OTHER_ZIPS = {
  'word/document.xml': 'Word (.docx)',
  'ppt/presentation.xml': 'PowerPoint (.pptx)',
  'xl/workbook.bin': msg`binary Excel (.xlsb)`,
  'content.xml': 'OpenDocument (.ods, .odt)',
  'Index/Document.iwa': msg`Numbers or Pages`,
};

type VisitPart = (path: string, visit: (tag: Tag, parents: Tag[]) => void) => Promise<void>;
/** Text by row number and column. */
type Sheet = Map<number, string[]>;

const tooLarge = (): SluiceError =>
  new SluiceError('limit-exceeded', msg`The workbook unpacks to more than the limit of 100 MB or 10,000 parts.`);

/** yauzl stops at the size that an entry declares, so the limit holds for one that lies. */
async function openWorkbook(bytes: Buffer): Promise<VisitPart> {
  const zip = await promisify<Buffer, yauzl.ZipFile>(yauzl.fromBuffer)(bytes);
  if (zip.entryCount > MAX_ZIP_ENTRIES) throw tooLarge();
  const entries = new Map<string, yauzl.Entry>();
  zip.on('entry', (entry: yauzl.Entry) => entries.set(entry.fileName, entry));
  await new Promise((resolve, reject) => zip.on('end', resolve).on('error', reject));
  if (!entries.has('xl/workbook.xml'))
    throw notRead(Object.entries(OTHER_ZIPS).find(([path]) => entries.has(path))?.[1] ?? 'ZIP');
  const open = promisify<yauzl.Entry, NodeJS.ReadableStream>(zip.openReadStream.bind(zip));
  let unpacked = 0;
  return async (path, visit) => {
    const entry = entries.get(path);
    if (!entry) return;
    unpacked += entry.uncompressedSize;
    if (unpacked > MAX_UNPACKED_BYTES) throw tooLarge();
    const part = await buffer(await open(entry));
    if (crc32(part) !== entry.crc32) throw new Error(`Wrong CRC in ${path}`);
    visitXml(part.toString(), '.xlsx', visit);
  };
}

async function relationsOf(path: string, visitPart: VisitPart): Promise<Map<string | undefined, string>> {
  const targets = new Map<string | undefined, string>();
  await visitPart(`${posix.dirname(path)}/_rels/${posix.basename(path)}.rels`, ({ name, attributes }) => {
    if (name === 'relationship') targets.set(attributes.get('id'), attributes.get('target') ?? '');
  });
  return targets;
}

/** Formatted text comes in runs. `rPh` holds the pronunciation of Japanese. */
const runText = ({ name, text }: Tag, parents: Tag[]): string =>
  name === 't' && parents.at(-1)?.name !== 'rph' ? tidy(text.replaceAll('_x000D_', '')) : '';

/** `B3` is row 3, column 1. */
function placeOf(reference = ''): [row: number, column: number] | undefined {
  const [, letters, digits] = /^([A-Z]{1,3})(\d{1,7})$/.exec(reference) ?? [];
  if (!letters) return undefined;
  return [Number(digits), [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1];
}

/** The target of `HYPERLINK("…"&A2, …)`, whose stored value is only the label. */
function formulaTarget(formula: string, sheet: Sheet): string | undefined {
  const target = /^HYPERLINK\(((?:"[^"]*"|[$\w &])+)[,)]/i.exec(formula)?.[1];
  const parts = target?.match(/"[^"]*"|[$\w]+/g)?.map((part) => {
    const [row = 0, column = 0] = placeOf(part.replaceAll('$', '')) ?? [];
    return part.startsWith('"') ? part.slice(1, -1) : sheet.get(row)?.[column];
  });
  return parts?.includes(undefined) ? undefined : parts?.join('');
}

/** A formula that was filled down is stored once, for its first row. */
const movedDown = (formula: string, rows: number): string =>
  formula.replace(/"[^"]*"|(?<=\b[A-Z]{1,3})\d+\b/g, (part) =>
    part.startsWith('"') ? part : `${Number(part) + rows}`,
  );

async function sheetAt(path: string, visitPart: VisitPart, strings: string[], found: Collector): Promise<Sheet> {
  const targets = await relationsOf(path, visitPart);
  const sheet: Sheet = new Map();
  const formulas: { row: number; column: number; text: string }[] = [];
  const shared = new Map<string | undefined, { row: number; text: string }>();
  let [row, column, type, value, size] = [0, -1, '', '', 0];
  const set = (row: number, column: number, text: string): void => {
    const cells = sheet.get(row) ?? [];
    // Shared strings and far columns cost little in the file and much here.
    size += Math.max(0, column - cells.length) + text.length / 100;
    checkParts(size);
    cells[column] = text;
    sheet.set(row, cells);
  };
  const showsLink = (row: number, column: number): boolean => looksLikeLink(sheet.get(row)?.[column]?.trim() ?? '');
  await visitPart(path, (tag, parents) => {
    const { name, attributes, text } = tag;
    if (name === 'row') [row, column] = [Number(attributes.get('r')) || row + 1, -1];
    else if (name === 'c')
      [column, type, value] = [placeOf(attributes.get('r'))?.[1] ?? column + 1, attributes.get('t') ?? '', ''];
    else if (name === 'v') value = type === 's' ? (strings[Number(text)] ?? '') : tidy(text);
    else if (name === '/c' && value) set(row, column, value);
    else if (name === 'f') {
      const own = { row, text: text.slice(0, MAX_FORMULA_LENGTH) };
      if (text) shared.set(attributes.get('si'), own);
      const first = shared.get(attributes.get('si')) ?? own;
      if (!/HYPERLINK\(/i.test(first.text)) return;
      size += first.text.length / 20;
      checkParts(size);
      formulas.push({ row, column, text: movedDown(first.text, row - first.row) });
    } else if (name === 'hyperlink') {
      const place = placeOf(attributes.get('ref')?.split(':')[0]);
      const target = targets.get(attributes.get('r:id')) ?? '';
      // Excel leaves the old target behind when a link is typed over, so a whole link in the cell wins.
      if (place && looksLikeLink(target) && !/^\w+:\/\/(?!.*(?:…|\.\.\.))/.test(sheet.get(place[0])?.[place[1]] ?? ''))
        set(...place, target);
    } else value += runText(tag, parents);
  });
  for (const { row, column, text } of formulas) {
    const target = formulaTarget(text, sheet);
    if (target !== undefined) set(row, column, target);
    else if (!showsLink(row, column))
      found.lose(row, '=HYPERLINK(…)', msg`Sluice cannot work out this formula. Put the link itself in a cell.`);
  }
  return sheet;
}

/** Every visible sheet of an Excel workbook, as a table of its own. A row's number stands for the line. */
export async function readXlsx(bytes: Buffer, found: Collector): Promise<void> {
  try {
    const visitPart = await openWorkbook(bytes);
    const targets = await relationsOf('xl/workbook.xml', visitPart);
    const [paths, strings]: [string[], string[]] = [[], []];
    await visitPart('xl/workbook.xml', ({ name, attributes }) => {
      if (name === 'sheet' && !/hidden/i.test(attributes.get('state') ?? ''))
        paths.push(posix.resolve('/xl', targets.get(attributes.get('r:id')) ?? '').slice(1));
    });
    await visitPart('xl/sharedStrings.xml', (tag, parents) => {
      if (tag.name === 'si') strings.push('');
      else if (tag.name === 't') strings[strings.length - 1] += runText(tag, parents);
    });
    for (const path of new Set(paths)) {
      const sheet = await sheetAt(path, visitPart, strings, found);
      readRows(
        [...sheet].map(([line, cells]) => ({ line, cells: Array.from(cells, (cell) => cell ?? '') })),
        found,
      );
    }
  } catch (cause) {
    if (cause instanceof SluiceError) throw cause;
    throw new SluiceError('invalid-input', msg`This .xlsx or ZIP file is damaged.`, { cause });
  }
}
