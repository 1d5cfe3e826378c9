import { readFileAt } from '../disk/read-part.ts';
import { type ArrivedBytes, NO_BYTES } from '../readers.ts';

const MP4_MARK = { offset: 4, text: 'ftyp' };

/** A fragmented MP4 only grows, so it can be read while it is joined. Other containers are rewritten at the end. */
export function joinedBytes(path: string): ArrivedBytes {
  const read = (offset: number, length: number): Promise<Buffer> =>
    readFileAt(path, offset, length, (stats) => stats.isFile());
  return {
    size: null,
    async read(offset, length) {
      const mark = await read(MP4_MARK.offset, MP4_MARK.text.length);
      return mark.toString('latin1') === MP4_MARK.text ? read(offset, length) : NO_BYTES;
    },
  };
}
