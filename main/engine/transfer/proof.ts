import type { ByteRange } from '../../../common/downloads.ts';
import { SluiceError } from '../../../common/errors.ts';
import type { PartFile } from '../disk/part-file.ts';
import { fingerprint, type PartFacts } from '../disk/sidecar.ts';
import { Fault } from '../fault.ts';
import type { Endpoint } from '../http/endpoint.ts';
import { compareContent, compareVersions, type Likeness } from '../policy/identity.ts';
import { type Answer, askFor } from './ask.ts';
import type { Context } from './context.ts';
import { persist } from './persist.ts';
import { fetchSample, MislabelledRange, type Sample, spreadSamples } from './samples.ts';

const SAMPLES = 8;
/** Matching validators leave only the part file itself in doubt. */
const SAMPLES_WHEN_VOUCHED = 2;
const RANGE_TRIES = 5;
const LAST_LOOK_TRIES = 3;
const LAST_LOOKS_AT_ONCE = 4;
const LAST_LOOK_MS = 2000;

export type Proof = 'same' | 'different' | 'no-ranges';

/** Where an answer came from, as a part file remembers it. */
export function originOf({ endpoint }: Answer): Pick<PartFacts, 'link' | 'place'> {
  const { link } = endpoint.source;
  const { origin, pathname } = new URL(link);
  return { link: fingerprint(link), place: fingerprint(origin + pathname) };
}

async function matchesDisk(part: PartFile, [start]: ByteRange, { bytes, identity }: Sample): Promise<boolean> {
  if (compareContent(part.facts.identity, identity) === 'changed') return false;
  return bytes.equals(await part.read(start, bytes.length));
}

async function insistOnSample(context: Context, part: PartFile, range: ByteRange): Promise<Sample | undefined> {
  let misses = 0;
  const { value, slot } = await persist(context, async (endpoint, slot) => {
    for (;;) {
      try {
        const sample = await fetchSample(endpoint, range, part.facts, context.signal);
        slot.gate.answered(slot);
        return sample;
      } catch (error) {
        if (!(error instanceof Fault) || error.kind !== 'no-ranges') throw error;
        // Another try may reach a node that honours ranges.
        if (++misses >= RANGE_TRIES) return undefined;
      }
    }
  });
  slot.gate.release(slot);
  return value;
}

/** Whether the link still gives the file in `part`. If so, `part.facts` are brought up to date with it. */
export async function proveSameFile(context: Context, part: PartFile): Promise<Proof> {
  const { facts } = part;
  const samples: Sample[] = [];
  // Another link has its own validators, so only its bytes can tell.
  const likenessOf = (sample: Sample, etagVaries: boolean): Likeness =>
    originOf(sample).place === facts.place ? compareVersions(facts.identity, sample.identity, etagVaries) : 'unsure';

  const [first, ...rest] = spreadSamples(part.writer.written.list(), SAMPLES);
  for (const range of first ? [first, ...rest.reverse()] : []) {
    const sample = await insistOnSample(context, part, range);
    if (!sample) return 'no-ranges';
    if (!(await matchesDisk(part, range, sample))) return 'different';
    samples.push(sample);
    if (samples.length >= SAMPLES_WHEN_VOUCHED && samples.every((seen) => likenessOf(seen, false) === 'same')) break;
  }

  const etagVaries = facts.etagVaries || new Set(samples.map(({ identity }) => identity.etag)).size > 1;
  const dates = new Set(samples.map(({ identity }) => identity.modified));
  // A date that no two replies share is the time of the request, however it is written.
  if (samples.length > 3 && dates.size === samples.length) {
    for (const { identity } of [facts, ...samples]) identity.isDateFleeting = true;
  }
  const witness = samples.findLast((sample) => likenessOf(sample, etagVaries) !== 'changed');
  if (!witness) return 'different';
  const digests = witness.identity.digests.length > 0 ? witness.identity.digests : facts.identity.digests;
  part.facts = { ...facts, ...originOf(witness), identity: { ...witness.identity, digests }, etagVaries };
  return 'same';
}

/**
 * A last look at pieces whose replies did not prove their version. A link that no longer answers proves nothing
 * against them, so they stand.
 */
export async function piecesAgree(context: Context, part: PartFile, samples: ByteRange[]): Promise<boolean> {
  const { engine, tenant, signal } = context;
  const endpoint = context.endpoints[0] as Endpoint;
  const unchecked = [...samples];
  let agree = true;
  /** Returns at its first failed request, and leaves that sample in line. */
  async function check(): Promise<void> {
    for (let range = unchecked.shift(); range && agree; range = unchecked.shift()) {
      try {
        if (!(await matchesDisk(part, range, await fetchSample(endpoint, range, part.facts, signal)))) agree = false;
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        if (error instanceof MislabelledRange) agree = false;
        unchecked.unshift(range);
        return;
      }
    }
  }
  await Promise.all(Array.from({ length: Math.min(LAST_LOOKS_AT_ONCE, tenant.ceiling) }, check));
  // The rest go one by one, as the server may have refused their number. Each that passes renews the tries.
  for (let failures = 1; agree && unchecked.length > 0 && failures < LAST_LOOK_TRIES; failures++) {
    const before = unchecked.length;
    await engine.clock.sleep(100 * failures, signal);
    await check();
    if (unchecked.length < before) failures = 0;
  }
  return agree;
}

/**
 * A file that is overwritten in place changes under replies that are already flowing, and only a new reply shows it.
 * No answer proves nothing, so it gets one short try.
 */
export async function showsChange({ endpoints, signal }: Context, { facts }: PartFile): Promise<boolean> {
  try {
    const ask = { start: 0, end: 1, signal, headersTimeoutMs: LAST_LOOK_MS };
    const { reply, identity } = await askFor(endpoints[0] as Endpoint, ask, facts);
    reply.body.close();
    return reply.status === 206 && compareVersions(facts.identity, identity, facts.etagVaries) === 'changed';
  } catch (error) {
    if (!(error instanceof SluiceError)) throw error;
    return false;
  }
}
