import type { LinkReading } from '../../common/downloads.ts';
import { SluiceError, toProblem } from '../../common/errors.ts';
import { MAX_LINKS, MAX_LIST_BYTES } from '../../common/limits.ts';
import { parseLink, publicLink } from './url.ts';

function decode(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}

function entriesOf(text: string): string[] {
  if (!/^\s*\[\s*["\]]/.test(text)) return text.split(/\r\n|\r|\n/);
  try {
    return (JSON.parse(text) as unknown[]).map(String);
  } catch {
    throw new SluiceError('invalid-input', 'The list starts like a JSON array but is not valid JSON.');
  }
}

/** Reads a text list or a JSON array of links. It makes no request. */
export async function readLinks(input: string | Uint8Array): Promise<LinkReading> {
  if (input.length > MAX_LIST_BYTES)
    throw new SluiceError('limit-exceeded', 'The list is larger than the limit of 50 MB.');
  const reading: LinkReading = { links: [], unusable: [] };
  for (const [index, entry] of entriesOf(typeof input === 'string' ? input : decode(input)).entries()) {
    const line = entry.trim();
    if (line === '' || line.startsWith('#')) continue;
    const words = line.split(/[,;]?\s+/);
    const marked = words.filter((word) => word.includes('://'));
    for (const word of marked.length > 0 ? marked : [line]) {
      try {
        reading.links.push({ url: parseLink(word) });
      } catch (error) {
        reading.unusable.push({
          line: index + 1,
          text: publicLink(word).slice(0, 200),
          reason: toProblem(error).message,
        });
      }
    }
    if (reading.links.length > MAX_LINKS) {
      throw new SluiceError('limit-exceeded', 'The list has more than the limit of 100,000 links.');
    }
  }
  return reading;
}
