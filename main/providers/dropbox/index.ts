import { Fault } from '../../engine/fault.ts';
import type { Registration } from '../provider.ts';
import { isPage } from '../replies.ts';
import { singleFileProvider } from '../single-file.ts';

/** A folder link gives a ZIP of the folder. */
export const dropbox: Registration = {
  recognises: ({ hostname, pathname }) =>
    /^(www\.)?dropbox\.com$/.test(hostname) && /^\/(s|sh|scl\/f[io])\//.test(pathname),
  load: async () =>
    singleFileProvider({
      directLink(link) {
        const direct = new URL(link);
        direct.protocol = 'https:';
        direct.searchParams.delete('raw');
        direct.searchParams.set('dl', '1');
        return direct;
      },
      check(reply) {
        if (reply.status !== 200 || !isPage(reply)) return;
        const causes = 'The link has been deleted or disabled, or needs a password; open it in a browser to see which.';
        throw new Fault('denied', 'link-expired', `Dropbox sent a page instead of the file. ${causes}`);
      },
    }),
};
