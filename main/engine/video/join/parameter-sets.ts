import type { Encoding } from './demux.ts';

export const descriptionOf = ({ config: { description } }: Encoding): Buffer =>
  ArrayBuffer.isView(description)
    ? Buffer.from(description.buffer, description.byteOffset, description.byteLength)
    : Buffer.from((description as ArrayBuffer | undefined) ?? new ArrayBuffer(0));

/**
 * The parameter sets in an H.264 or H.265 configuration record (ISO 14496-15), as they are written in a frame.
 * A file has one such record, so where the picture's format changes the new sets must travel with the frames.
 */
export function parameterSets(encoding: Encoding): Buffer {
  const record = descriptionOf(encoding);
  const parts: Buffer[] = [];
  let at = 0;
  function take(count: number): void {
    for (let left = count; left > 0; left--) {
      const length = record.readUInt16BE(at);
      parts.push(Buffer.alloc(2), record.subarray(at, at + 2 + length));
      at += 2 + length;
    }
  }
  if (record.length > 0 && encoding.codec === 'avc') {
    at = 6;
    take(record.readUInt8(5) & 0x1f);
    take(record.readUInt8(at++));
  } else if (record.length > 0 && encoding.codec === 'hevc') {
    at = 23;
    for (let arrays = record.readUInt8(22); arrays > 0; arrays--) {
      at += 3;
      take(record.readUInt16BE(at - 2));
    }
  }
  return Buffer.concat(parts);
}
