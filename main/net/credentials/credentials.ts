import { unescapeBuffer } from '../../files/names/percent.ts';
import { sshFiles } from '../sftp/ssh-files.ts';
import type { ClientCertificate } from '../tls/client-certificate.ts';
import type { CookieFile } from './cookie-file.ts';
import { Refusals } from './refusals.ts';
import { forSite, isDowngrade, mayCarryCredentials } from './scope.ts';

export interface Login {
  user: string;
  password: string;
}

/** Opens a secret when it is first needed. Gives undefined if it cannot be read. */
export type Lazy<Value> = () => Promise<Value | undefined>;

/** What the user has given in the window. The maps are by site, as `hostKey` writes it. */
export interface SavedCredentials {
  logins: Map<string, Lazy<Login>>;
  certificates: Map<string, Lazy<ClientCertificate>>;
  cookieFiles: Lazy<CookieFile>[];
}

/** What a command line gives for all of its links. */
export interface RunCredentials {
  certificate?: ClientCertificate;
  cookies?: CookieFile;
  /** The `default` entry of .netrc goes to any link's site, so it is only for links that the user chose. */
  usesNetrcDefault?: boolean;
}

/** The login that is written in `target`, or in `link` if that may go there. */
export function loginInLink(target: URL, link: URL): Login | undefined {
  const { username, password } = mayCarryCredentials(link, target) && !target.username ? link : target;
  if (!username && !password) return undefined;
  return { user: unescapeBuffer(username).toString(), password: unescapeBuffer(password).toString() };
}

/** Knows what to send to a URL, for every protocol. `target` is where the download of `link` has led. */
export class Credentials {
  readonly refusals = new Refusals();
  saved: SavedCredentials = { logins: new Map(), certificates: new Map(), cookieFiles: [] };
  forRun: RunCredentials = {};
  ssh = sshFiles();

  /** From the link, a sign-in or .netrc, in that order. A link that names only a user gets that user's password. */
  async loginFor(target: URL, link: URL): Promise<Login | undefined> {
    const written = loginInLink(target, link);
    if (written?.password) return written;
    const saved = await forSite(this.saved.logins, target)?.();
    if (saved && (!written || written.user === saved.user)) return saved;
    // An entry names a host and no scheme, so it cannot say that plain HTTP is acceptable.
    if (isDowngrade(link, target)) return written;
    const { netrcLogin } = await import('./netrc.ts');
    const usesDefault = Boolean(this.forRun.usesNetrcDefault) && mayCarryCredentials(link, target);
    return (await netrcLogin(target.hostname, written?.user, usesDefault)) ?? written;
  }

  async certificateFor(target: URL, link: URL): Promise<ClientCertificate | undefined> {
    if (this.forRun.certificate && mayCarryCredentials(link, target)) return this.forRun.certificate;
    return forSite(this.saved.certificates, target)?.();
  }

  /**
   * As `name=value`. Each cookie states its own scope. If the download's own has none for `target`, the last file that
   * has any counts.
   */
  async cookiesFor(target: URL, own?: CookieFile): Promise<string[]> {
    const fromBrowser = own?.cookiesFor(target);
    if (fromBrowser?.length) return fromBrowser;
    for (const open of this.saved.cookieFiles.toReversed()) {
      const cookies = (await open())?.cookiesFor(target);
      if (cookies?.length) return cookies;
    }
    return this.forRun.cookies?.cookiesFor(target) ?? [];
  }
}
