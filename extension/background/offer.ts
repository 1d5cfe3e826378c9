import { type ErrorCode, toProblem } from '../../common/errors.ts';
import { msg } from '../../common/message.ts';
import { type Candidate, forget, recall } from '../session.ts';
import type { HeldKey, Options } from '../stored-options.ts';
import { cookiesFor } from './cookies.ts';
import { addNote } from './notes.ts';
import { nameOf, refusalOf } from './rules.ts';
import { callSluice } from './sluice.ts';

/** Many sites start the download from a page that counts down first. */
const HELD_KEY_MS = 10_000;

/** Sluice's own words for these would say that a file is missing which the browser is receiving. */
const REFUSALS: ErrorCode[] = ['not-found', 'access-denied', 'link-expired'];
const REFUSED = msg`The site would not give it to Sluice. The link may work only once.`;

export async function heldKeysFor({ startedAt }: Candidate): Promise<HeldKey[]> {
  const held = await recall('heldKeys');
  return held && startedAt - held.at < HELD_KEY_MS ? held.keys : [];
}

/** Whether the download may be offered to Sluice. If not, the popup says why. */
export async function passesRules(candidate: Candidate, options: Options): Promise<boolean> {
  const refusal = refusalOf(candidate, options, await heldKeysFor(candidate));
  // A key is held for one download.
  await forget('heldKeys');
  // Nothing of a private window may show in the others.
  if (refusal)
    await addNote(candidate.isPrivate ? '' : nameOf(candidate), refusal.reason, { isRead: refusal.isChosen });
  return !refusal;
}

/** `unanswered`: Sluice may have taken it all the same. */
export type Answer = { id: string } | 'declined' | 'unanswered';

/** Asks Sluice to take the download. Unless it does, the popup says why. */
export async function offer(candidate: Candidate): Promise<Answer> {
  const { chain, method, startedAt, isPrivate, container, topUrl, sentCookies, ...download } = candidate;
  try {
    const cookies = await cookiesFor(chain.toReversed(), { container, topUrl, sentCookies });
    const result = await callSluice('capture', { ...download, cookies });
    if (result.isTaken) return { id: result.id };
    await addNote(nameOf(candidate), REFUSALS.includes(result.problem.code) ? REFUSED : result.problem);
    return 'declined';
  } catch (error) {
    await addNote(nameOf(candidate), toProblem(error));
    return 'unanswered';
  }
}
