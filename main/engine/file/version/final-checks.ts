import type { ByteRange } from '../../../../common/downloads.ts';
import { SluiceError } from '../../../../common/errors.ts';
import { RetryableError } from '../../../net/retry/retryable-error.ts';
import { silenceLimitMs } from '../../../net/retry/rules.ts';
import { fewTries } from '../../../net/retry/with-retries.ts';
import type { PartFile } from '../../disk/part-file.ts';
import type { Endpoint } from '../../transports/endpoint.ts';
import type { Context } from '../context.ts';
import { withConnection } from '../with-connection.ts';
import { compareVersions } from './compare.ts';
import { matchesDisk, proveSameFile, RECHECK_WAITS_MS } from './proof.ts';
import { everySample, fetchSample, MislabelledRangeError } from './samples.ts';

const TRIES = 4;
const LEAST_LAST_LOOK_MS = 2000;

/**
 * Compares the server's bytes with pieces whose replies did not prove their version. A link that no longer answers
 * proves nothing against them, so they stand.
 */
export async function piecesAgree(
  context: Context,
  endpoint: Endpoint,
  part: PartFile,
  samples: ByteRange[],
): Promise<boolean> {
  const silenceMs = silenceLimitMs(endpoint.setupMs, context.engine.longestSilenceMs);
  let failuresInARow = 0;

  async function agrees(shared: Context, range: ByteRange): Promise<boolean> {
    for (const waitMs of [0, ...RECHECK_WAITS_MS]) {
      if (failuresInARow >= TRIES) return waitMs === 0;
      if (waitMs > 0) await context.engine.clock.sleep(waitMs, shared.signal);
      try {
        const sample = await fetchSample(shared, { endpoint, policy: fewTries(TRIES, silenceMs) }, range, part.facts);
        failuresInARow = 0;
        if (await matchesDisk(part, range, sample)) return true;
      } catch (error) {
        if (!(error instanceof RetryableError)) throw error;
        failuresInARow++;
        return waitMs === 0 && !(error instanceof MislabelledRangeError);
      }
    }
    return false;
  }
  return everySample(context, samples, agrees);
}

/**
 * A file that is overwritten in place changes under replies that are already flowing, and only a new reply shows it.
 * No answer proves nothing, so it gets one short try.
 */
export async function remoteFileChanged(context: Context, { facts }: PartFile): Promise<boolean> {
  const { link, signal } = context;
  const silenceMs = Math.max(LEAST_LAST_LOOK_MS, 2 * (link.setupMs ?? 0));
  try {
    const { value, slot } = await withConnection(context, { endpoint: link, policy: fewTries(1, silenceMs) }, () =>
      link.open({ start: 0, end: 1, signal, silenceMs, known: facts }),
    );
    value.body.close();
    slot.gate.release(slot);
    return value.extent.isRange && compareVersions(facts.identity, value.identity, facts.etagVaries) === 'changed';
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    return false;
  }
}

/** After a mirror has stood in, the user's link has the last word if it has come back meanwhile. */
export async function linkDisagrees(context: Context, part: PartFile): Promise<boolean> {
  try {
    const target = { endpoint: context.link, policy: fewTries(1, LEAST_LAST_LOOK_MS) };
    return (await proveSameFile(context, target, part)) === 'different';
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    return false;
  }
}
