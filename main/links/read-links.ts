import type { LinkReading } from '../../common/downloads.ts';
import { MAX_LIST_BYTES } from '../../common/limits.ts';
import { Collector, type ListReading } from './collector.ts';
import { decodeList, tidy } from './decode.ts';
import { readBinaryWebloc } from './formats/shortcuts.ts';
import { HEAD_LENGTH, readAnyText } from './read-text.ts';
import { refuseKnownFile, tooLarge } from './refusals.ts';

/** As `readLinks`, with what a command line needs to choose its warnings and exit code. `base` is where it came from. */
export async function readList(input: string | Uint8Array, base?: string): Promise<ListReading> {
  if (input.length > MAX_LIST_BYTES || Buffer.byteLength(input) > MAX_LIST_BYTES) throw tooLarge();
  const source = typeof input === 'string' ? input : Buffer.from(input.buffer, input.byteOffset, input.length);
  if (typeof source !== 'string') {
    const head = source.toString('latin1', 0, HEAD_LENGTH);
    refuseKnownFile(head);
    const isZip = head.startsWith('PK\x03\x04');
    if (isZip || head.startsWith('bplist0')) {
      const found = new Collector();
      if (isZip) await (await import('./formats/xlsx.ts')).readXlsx(source, found);
      else readBinaryWebloc(source, found);
      return found.finish();
    }
  }
  const { text, isGuess } = typeof source === 'string' ? { text: source, isGuess: false } : await decodeList(source);
  const found = new Collector(isGuess);
  await readAnyText(tidy(text), found, base);
  return found.finish();
}

/** Reads typed, pasted, dropped or saved links. The content tells the format, and no request is made. */
export async function readLinks(input: string | Uint8Array): Promise<LinkReading> {
  const { lost, sizes, ...reading } = await readList(input);
  return reading;
}
