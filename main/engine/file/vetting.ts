import { SluiceError } from '../../../common/errors.ts';
import { MiB } from '../../../common/limits.ts';
import { msg } from '../../../common/message.ts';
import type { RetryableError } from '../../net/retry/retryable-error.ts';
import type { PartFile } from '../disk/part-file.ts';
import type { FirstResponse } from './first-response.ts';
import { doubtAbout, type SeenFile } from './version/seen-file.ts';

/** The third try asks for no range, which is all that some servers answer. */
const MOST_FAILURES = 3;
const ROOM_FOR_UNKNOWN_SIZE = 16 * MiB;

/**
 * The test that a download must pass to take a browser's place: the link gives the file that the browser saw, and the
 * disk can hold it. Until then the run writes no bytes, drops none that were kept, and soon gives up.
 */
export interface Vetting {
  readonly seen: SeenFile;
  readonly isPending: boolean;
  /** The bytes are about to be written. It throws if it is too late for that. */
  passed(): void;
}

export function vetResponse(vetting: Vetting | undefined, first: Pick<FirstResponse, 'identity' | 'head'>): void {
  const doubt = vetting?.isPending && doubtAbout(vetting.seen, first.identity, first.head);
  if (doubt) throw new SluiceError('different-file', doubt);
}

export function vetContinuation(vetting: Vetting | undefined, part: PartFile, isProven: boolean): void {
  if (isProven) vetResponse(vetting, { identity: part.facts.identity, head: Buffer.alloc(0) });
  else if (vetting?.isPending && part.writer.written.total > 0)
    throw new SluiceError('different-file', msg`The link does not give the file that is partly on the disk.`);
}

/** The browser is still getting the file, so there is no reason to sit out a refusal. */
export function vetFailure(vetting: Vetting | undefined, error: RetryableError, failures: number): void {
  if (!vetting?.isPending) return;
  if (failures >= MOST_FAILURES || error.isRefusal) throw error;
}

export async function pass(vetting: Vetting, { folder, facts, writer }: PartFile): Promise<void> {
  await folder.requireSpace((facts.identity.size ?? ROOM_FOR_UNKNOWN_SIZE) - writer.written.total);
  vetting.passed();
}
