// Native messaging's frames: a 32-bit length, then that many bytes. Every system that Electron runs on is little-endian.
const HEADER_BYTES = 4;
const KEPT_OF_OVERSIZED = 64;

export interface Frame {
  /** Only the start, if the frame is oversized. */
  body: Buffer;
  isOversized: boolean;
}

export function toFrame(body: Buffer | string): Buffer {
  const bytes = typeof body === 'string' ? Buffer.from(body) : body;
  const header = Buffer.alloc(HEADER_BYTES);
  header.writeUInt32LE(bytes.length);
  return Buffer.concat([header, bytes]);
}

/** An oversized frame is skipped as it arrives, so it costs no memory and the frames after it are still read. */
export async function* readFrames(
  input: AsyncIterable<Buffer> | Iterable<Buffer>,
  maxBytes: number,
): AsyncGenerator<Frame, void> {
  let isHeader = true;
  let length = HEADER_BYTES;
  let kept = Buffer.alloc(length);
  let received = 0;
  for await (let chunk of input) {
    while (chunk.length > 0 || received === length) {
      const taken = Math.min(chunk.length, length - received);
      if (received < kept.length) chunk.copy(kept, received, 0, taken);
      received += taken;
      chunk = chunk.subarray(taken);
      if (received < length) break;
      if (!isHeader) yield { body: kept, isOversized: length > maxBytes };
      length = isHeader ? kept.readUInt32LE() : HEADER_BYTES;
      kept = Buffer.alloc(length > maxBytes ? KEPT_OF_OVERSIZED : length);
      isHeader = !isHeader;
      received = 0;
    }
  }
}
