import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { redirectTarget } from '../../net/http/redirects.ts';
import type { Source } from '../../net/source.ts';
import { haveSameName, pathBelow } from './paths.ts';

export function requireWithin(folder: URL, target: URL): void {
  if (pathBelow(folder, target)) return;
  throw new SluiceError(
    'bad-redirect',
    msg`The link redirects out of the folder, to ${target.origin + target.pathname}. To follow it, add the link by itself.`,
  );
}

/** The source of a listed file, which may leave the folder only for the same name, as at a mirror. */
export const keptWithin = (source: Source, folder: URL): Source => ({
  ...source,
  async review(reply) {
    const target = redirectTarget(reply);
    if (target && !haveSameName(reply.url, target)) requireWithin(folder, target);
    // Its listing would be saved in place of its files.
    if (target?.pathname === `${reply.url.pathname}/`)
      throw new SluiceError('bad-reply', msg`This is listed as a file, but is a folder. Add its link by itself.`);
    return target;
  },
});
