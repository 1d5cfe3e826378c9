import { Readable } from 'node:stream';
import { KiB, MiB } from '../../../../common/limits.ts';
import { otherVersion } from '../../../net/retry/retryable-error.ts';
import { SAFE_READ_BYTES, type SftpSession } from '../../../net/sftp/session.ts';

const LEAST_AHEAD = 256 * KiB;
/** Twice the window of an SSH channel, so that the server never runs out of requests. */
const MOST_AHEAD = 4 * MiB;
const LONGEST_BLOCK = 512 * KiB;

export interface OpenFile {
  session: SftpSession;
  handle: Buffer;
  /** Asks the server whether the file still has the size and date that it was opened with. */
  isUnchanged(): Promise<boolean>;
}

/** A server may answer a read with fewer bytes than were asked for, anywhere in the file. */
async function fill({ session, handle }: OpenFile, buffer: Buffer, position: number): Promise<boolean> {
  let reads = 0;
  for (let filled = 0; filled < buffer.length; reads++) {
    const count = await session.send<number>((sftp, done) =>
      sftp.read(handle, buffer, filled, buffer.length - filled, position + filled, done),
    );
    if (count === 0) throw otherVersion();
    filled += count;
  }
  return reads === 1;
}

/** An open file can be overwritten in place, so each block is followed by a question whether it has been. */
async function readBlock(file: OpenFile, start: number, length: number): Promise<Buffer> {
  const block = Buffer.allocUnsafe(length);
  const step = file.session.longestRead;
  const reads: Promise<boolean>[] = [];
  for (let at = 0; at < length; at += step) reads.push(fill(file, block.subarray(at, at + step), start + at));
  const [isUnchanged, ...cameWhole] = await Promise.all([file.isUnchanged(), ...reads]);
  // The rest of a short read was asked for after that question.
  if (!isUnchanged || (cameWhole.includes(false) && !(await file.isUnchanged()))) throw otherVersion();
  return block;
}

/**
 * A range's bytes, in order. SFTP sends only what is asked for, so many reads are kept in flight: about a second's
 * worth, which fills a long path and still wastes little on a slow one when the range is cut short.
 */
export function readRange(file: OpenFile, start: number, end: number): Readable {
  const startedAt = performance.now();
  const blocks: Promise<Buffer>[] = [];
  let asked = start;
  let delivered = start;

  function askAhead(): void {
    const perSecond = ((delivered - start) * 1000) / (performance.now() - startedAt + 1);
    const ahead = Math.min(MOST_AHEAD, Math.max(LEAST_AHEAD, perSecond));
    const blockBytes = Math.min(LONGEST_BLOCK, Math.floor(ahead / 8 / SAFE_READ_BYTES) * SAFE_READ_BYTES);
    while (asked < end && asked - delivered < ahead) {
      const length = Math.min(blockBytes, end - asked);
      const block = readBlock(file, asked, length);
      // Its failure is reported when its turn comes, if it does.
      block.catch(() => {});
      blocks.push(block);
      asked += length;
    }
  }

  return new Readable({
    read() {
      askAhead();
      const next = blocks.shift();
      if (!next) this.push(null);
      next?.then(
        (block) => {
          delivered += block.length;
          this.push(block);
        },
        (error: Error) => this.destroy(error),
      );
    },
  });
}
