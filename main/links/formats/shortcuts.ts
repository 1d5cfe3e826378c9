import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import type { Collector } from '../collector.ts';
import { linesOf } from '../lines.ts';

/** Windows' .url and Linux' .desktop. Their other keys, such as the icon's, hold links too. */
export function readShortcut(whole: string, found: Collector): void {
  let isInSection = false;
  for (const { line, text } of linesOf(whole)) {
    const trimmed = text.trim();
    if (trimmed.startsWith('[')) isInSection = /^\[(?:InternetShortcut|Desktop Entry)\]/i.test(trimmed);
    const key = /^URL(?:\[\$e\])?\s*=/i.exec(trimmed)?.[0];
    if (isInSection && key) found.add({ line, url: trimmed.slice(key.length) });
  }
}

export async function readXmlWebloc(source: string, found: Collector): Promise<void> {
  const { visitTags } = await import('./markup.ts');
  let key = '';
  visitTags(source, true, ({ name, line, text }) => {
    if (name === 'key') key = text.trim().toLowerCase();
    else if (name === 'string' && key === 'url') found.add({ line, url: text });
  });
}

/** Looks at the top dictionary alone. A general parser follows references, which a small file can make endless. */
function urlInPlist(bytes: Buffer): string | undefined {
  const trailer = bytes.subarray(-32);
  const [offsetSize, referenceSize] = [trailer.readUInt8(6), trailer.readUInt8(7)];
  const objectAt = (reference: number): { type: number; length: number; start: number } => {
    const offset = bytes.readUIntBE(trailer.readUInt32BE(28) + reference * offsetSize, offsetSize);
    const marker = bytes.readUInt8(offset);
    if ((marker & 15) < 15) return { type: marker >> 4, length: marker & 15, start: offset + 1 };
    const size = 1 << (bytes.readUInt8(offset + 1) & 15);
    return { type: marker >> 4, length: bytes.readUIntBE(offset + 2, size), start: offset + 2 + size };
  };
  const top = objectAt(trailer.readUInt32BE(20));
  const stringAt = (index: number): string | undefined => {
    const { type, length, start } = objectAt(bytes.readUIntBE(top.start + index * referenceSize, referenceSize));
    if (type === 5) return bytes.toString('latin1', start, start + length);
    return type === 6 ? new TextDecoder('utf-16be').decode(bytes.subarray(start, start + 2 * length)) : undefined;
  };
  const keys = Array.from({ length: top.type === 13 ? Math.min(top.length, 16) : 0 }, (_, index) => stringAt(index));
  return keys.includes('URL') ? stringAt(top.length + keys.indexOf('URL')) : undefined;
}

export function readBinaryWebloc(bytes: Buffer, found: Collector): void {
  let url: string | undefined;
  try {
    url = urlInPlist(bytes);
  } catch (cause) {
    throw new SluiceError('invalid-input', msg`The .webloc file is damaged.`, { cause });
  }
  if (url !== undefined) found.add({ line: 1, url });
}
