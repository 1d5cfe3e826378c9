import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { type RetryableError, SilenceError } from '../../net/retry/retryable-error.ts';
import { backoffMs, silenceLimitMs } from '../../net/retry/rules.ts';
import type { RetryPolicy } from '../../net/retry/with-retries.ts';
import { fewTries } from '../../net/retry/with-retries.ts';
import type { Context, Target } from './context.ts';

/** How long a link must be missing, refused or out of reach before it counts as dead. */
const DEAD_AFTER_MS = 10_000;
const MIRROR_TRIES = 2;
const LINK_IS_DEAD = new Error('The link is dead');

/** A server that is busy or has an error is still there, and will say which version is the right one. */
function untilDead({ engine, retries, note }: Context): RetryPolicy {
  let streak: { since: number; failures: number } | undefined;
  return {
    longestSilenceMs: retries.longestSilenceMs,
    failed(failure: RetryableError) {
      if (failure.kind === 'busy' || failure.kind === 'server') {
        streak = undefined;
        note(
          msg`Mirrors wait for the link to answer, since there is no checksum to show that they have the right file.`,
        );
        return retries.failed(failure);
      }
      const now = engine.clock.now();
      streak ??= { since: now, failures: 0 };
      if (failure instanceof SilenceError || now - streak.since >= Math.min(DEAD_AFTER_MS, engine.giveUpMs))
        throw LINK_IS_DEAD;
      if (++streak.failures > 1) retries.wait({ code: failure.code, ...msg`${failure} Trying again.` });
      return backoffMs(streak.failures, 2000);
    },
  };
}

/**
 * Does `work` with the user's link, or with a mirror if the link is dead. With a checksum a mirror steps in at the
 * first failure, because the checksum then says what the right file is. `work` gives undefined for a useless mirror.
 */
export async function withLinkOrMirror<Value>(
  context: Context,
  hasChecksum: boolean,
  work: (target: Target) => Promise<Value | undefined>,
): Promise<Value> {
  const { link, mirrors, retries, signal } = context;
  const silenceMs = silenceLimitMs(undefined, retries.longestSilenceMs);
  async function tryWith(target: Target): Promise<Value | undefined> {
    try {
      return await work(target);
    } catch (error) {
      if (signal.aborted || !(error instanceof SluiceError || error === LINK_IS_DEAD)) throw error;
      if (target.endpoint === link && !hasChecksum && isGivingUp(error)) throw error;
      return undefined;
    }
  }

  if (mirrors.length > 0) {
    const fromLink = await tryWith({
      endpoint: link,
      policy: hasChecksum ? fewTries(1, silenceMs) : untilDead(context),
    });
    if (fromLink !== undefined) return fromLink;
    for (const endpoint of mirrors) {
      const value = await tryWith({ endpoint, policy: fewTries(MIRROR_TRIES, silenceMs) });
      if (value === undefined) continue;
      context.note(
        msg`The link does not answer with the file, so the mirror ${new URL(endpoint.link).host} stands in.`,
      );
      return value;
    }
  }
  return (await work({ endpoint: link, policy: retries })) as Value;
}

/** The download's retries with a busy server have run out, which makes no mirror more likely to be right. */
const isGivingUp = (error: unknown): boolean =>
  error instanceof SluiceError && ['server-busy', 'http-error', 'bad-reply', 'network'].includes(error.code);
