import type { ByteRange } from '../../../../common/downloads.ts';
import { msg } from '../../../../common/message.ts';
import { mergeDigests } from '../../../files/checksum.ts';
import { fingerprint } from '../../../files/fingerprint.ts';
import type { RetryableError } from '../../../net/retry/retryable-error.ts';
import { backoffMs } from '../../../net/retry/rules.ts';
import type { RetryPolicy } from '../../../net/retry/with-retries.ts';
import { serverKey } from '../../../net/server-key.ts';
import type { PartFile } from '../../disk/part-file.ts';
import type { PartFacts } from '../../disk/sidecar.ts';
import type { Endpoint } from '../../transports/endpoint.ts';
import type { FileIdentity } from '../../transports/transport.ts';
import type { Context, Target } from '../context.ts';
import { compareContent, compareVersions, type VersionMatch } from './compare.ts';
import { everySample, fetchSample, type Sample, spreadSamples } from './samples.ts';

const SAMPLES = 8;
/** Matching validators leave only the part file itself in doubt. */
const SAMPLES_WHEN_VOUCHED = 2;
/** How long a link must refuse ranges, with no other answer between, before it is taken to have none. */
const RANGES_LOST_AFTER_MS = 20_000;
const RANGES_ABSENT_AFTER_MS = 3000;
const LONGEST_BACKOFF_MS = 2000;
/** What differs is asked for again after each of these waits, in case one stale node answered. */
export const RECHECK_WAITS_MS = [500, 1000];
const RANGES_REFUSED = new Error('The link steadily refuses ranges');

/** If the file is the same, what the link now says about it. */
export type Proof = { identity: FileIdentity; etagVaries: boolean } | 'different' | 'no-ranges';

/** Where a part file's bytes came from, as its sidecar remembers it. */
export const originOf = (link: Endpoint, server: Endpoint): Pick<PartFacts, 'link' | 'place'> => ({
  link: fingerprint(link.link),
  place: placeOf(server),
});

function placeOf({ link }: Endpoint): string {
  const url = new URL(link);
  return fingerprint(serverKey(url) + url.pathname);
}

export async function matchesDisk(part: PartFile, [start]: ByteRange, { bytes, identity }: Sample): Promise<boolean> {
  if (compareContent(part.facts.identity, identity) === 'changed') return false;
  return bytes.equals(await part.read(start, bytes.length));
}

/** Waits out refusals of ranges on a clock of their own: they end in a fresh start, not in a failure. */
function outlastingRangeRefusals({ engine, retries }: Context, usual: RetryPolicy, hadRanges: boolean): RetryPolicy {
  let streak: { since: number; refusals: number } | undefined;
  // A link that never gave a range may refuse one with any status.
  const refusesRange = (failure: RetryableError): boolean =>
    failure.kind === 'no-ranges' || (!hadRanges && failure.kind !== 'busy' && failure.kind !== 'silent');
  return {
    longestSilenceMs: usual.longestSilenceMs,
    failed(failure) {
      if (!refusesRange(failure)) {
        streak = undefined;
        return usual.failed(failure);
      }
      const now = engine.clock.now();
      streak ??= { since: now, refusals: 0 };
      if (now - streak.since >= (hadRanges ? RANGES_LOST_AFTER_MS : RANGES_ABSENT_AFTER_MS)) throw RANGES_REFUSED;
      if (++streak.refusals > 2) retries.wait({ code: failure.code, ...msg`${failure} Trying again.` });
      return backoffMs(streak.refusals, LONGEST_BACKOFF_MS);
    },
  };
}

/** Whether a link gives the file that is in `part`. Changes nothing. */
export async function proveSameFile(context: Context, { endpoint, policy }: Target, part: PartFile): Promise<Proof> {
  const { facts } = part;
  const samples: Sample[] = [];
  // Another link has its own validators, so only its bytes can tell.
  const matchOf = ({ identity }: Sample, etagVaries: boolean, known = facts.identity): VersionMatch =>
    placeOf(endpoint) === facts.place ? compareVersions(known, identity, etagVaries) : 'unsure';

  async function matches(shared: Context, range: ByteRange): Promise<boolean> {
    const target = { endpoint, policy: outlastingRangeRefusals(context, policy, facts.resumable) };
    const sample = await fetchSample(shared, target, range, facts);
    samples.push(sample);
    return matchesDisk(part, range, sample);
  }

  const [first, ...rest] = spreadSamples(part.writer.written.list(), SAMPLES);
  const ranges = first ? [first, ...rest.reverse()] : [];
  try {
    if (!(await everySample(context, ranges.slice(0, SAMPLES_WHEN_VOUCHED), matches))) return 'different';
    const isVouched = samples.every((sample) => matchOf(sample, false) === 'same');
    if (!isVouched && !(await everySample(context, ranges.slice(SAMPLES_WHEN_VOUCHED), matches))) return 'different';
  } catch (error) {
    if (error === RANGES_REFUSED) return 'no-ranges';
    throw error;
  }

  const etagVaries = facts.etagVaries || new Set(samples.map(({ identity }) => identity.etag)).size > 1;
  // A date that no two replies share is the time of the request, however it is written.
  const datesVary =
    samples.length > 3 && new Set(samples.map(({ identity }) => identity.modified)).size === samples.length;
  const known = { ...facts.identity, lastModifiedIsRequestTime: facts.identity.lastModifiedIsRequestTime || datesVary };
  const matching = samples.findLast((sample) => matchOf(sample, etagVaries, known) !== 'changed')?.identity;
  if (!matching) return 'different';
  const digests = mergeDigests(known.digests, matching.digests);
  return {
    identity: { ...matching, digests, lastModifiedIsRequestTime: matching.lastModifiedIsRequestTime || datesVary },
    etagVaries,
  };
}
