import { toProblem } from '../../common/errors.ts';
import type { Finished, Progress } from '../engine/index.ts';
import { isDiskTrouble } from '../files/disk-errors.ts';
import { AwaitsChoice } from './offers/awaits-choice.ts';
import type { DownloadRecord } from './record.ts';

type Change = Partial<DownloadRecord>;

export function figuresOf(progress: Progress | undefined): Change {
  if (!progress) return {};
  const { size, received, resumable, checksumResults, video } = progress;
  return {
    size,
    received,
    resumable,
    checksumResults: checksumResults.length > 0 ? checksumResults : undefined,
    // Joining that was interrupted starts over.
    ...(video && { videoProgress: { ...video, joining: null } }),
  };
}

export function success({ name, size }: Finished): Change {
  const spent = { hasPart: undefined, publishing: undefined, remote: undefined };
  return { status: 'completed', name, size, received: size, problem: null, finishedAt: Date.now(), ...spent };
}

/** Disk trouble and a missing sign-in pause a download, and the rest fail it. The provider is asked again next time. */
export function failure(error: unknown): Change {
  if (error instanceof AwaitsChoice) return { status: 'paused', problem: null };
  const problem = toProblem(error);
  const isMendable = isDiskTrouble(problem.code) || problem.code === 'sign-in-needed';
  return isMendable
    ? { status: 'paused', problem, remote: undefined }
    : { status: 'failed', problem, remote: undefined, finishedAt: Date.now() };
}
