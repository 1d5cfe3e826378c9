import { isIP } from 'node:net';
import type { BrowserCookie } from '../../../common/contract.ts';
import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';

interface Cookie {
  includesSubdomains: boolean;
  path: string;
  isSecure: boolean;
  expiresAt: number;
  /** `name=value`, one character a byte, as Node sends headers. */
  pair: string;
}

/** Domain, subdomains, path, secure, expiry in seconds, name and value. curl marks some lines with `#HttpOnly_`. */
const LINE =
  /^(?:#HttpOnly_)?\.?([^\s#]+)\t(TRUE|FALSE)\t([^\t]*)\t(TRUE|FALSE)\t(-?[\d.]*)\t([^\p{Cc};]*)(?:\t(\P{Cc}*))?$/iu;

const isUnder = (path: string, folder: string): boolean =>
  path === folder || path.startsWith(folder.endsWith('/') ? folder : `${folder}/`);

const pairOf = (name: string | undefined, value: string): string =>
  Buffer.from(name ? `${name}=${value}` : value).toString('latin1');

/** The cookies of a file in Netscape's format, which browsers' extensions, curl and wget write. */
export class CookieFile {
  readonly #byDomain = new Map<string, Cookie[]>();

  /** Throws if the text is of another kind. The message never quotes it. */
  constructor(text: string, name: string) {
    const lines = text.replace(/^\ufeff/, '').split(/\r?\n/);
    for (const line of lines) this.#add(line);
    if (this.#byDomain.size === 0 && lines.some((line) => /^\s*[^#\s]/.test(line))) {
      const advice = msg`Export the cookies as cookies.txt, with tabs between the fields.`;
      throw new SluiceError('invalid-input', msg`${name} is not a cookie file in the Netscape format. ${advice}`);
    }
  }

  /** The cookies that a browser handed over with a link. */
  static fromBrowser(cookies: BrowserCookie[]): CookieFile {
    const file = new CookieFile('', '');
    for (const { name, value, domain, hostOnly, path, secure, expirationDate } of cookies) {
      file.#keep(domain.toLowerCase().replace(/^[.[]|\]$/g, ''), {
        includesSubdomains: !hostOnly,
        path: path || '/',
        isSecure: secure,
        expiresAt: (expirationDate ?? Number.POSITIVE_INFINITY) * 1000,
        pair: pairOf(name, value),
      });
    }
    return file;
  }

  get counts(): { cookies: number; sites: number } {
    return { cookies: [...this.#byDomain.values()].flat().length, sites: this.#byDomain.size };
  }

  /** Longer paths come first, as in a browser. */
  cookiesFor({ hostname, pathname, protocol }: URL): string[] {
    const host = hostname.replace(/^\[|\]$/g, '');
    const labels = host.split('.');
    // A top-level domain is nobody's site.
    const parents = isIP(host) ? [] : labels.slice(1, -1).map((_, index) => labels.slice(index + 1).join('.'));
    const inherited = parents.flatMap((domain) => this.#byDomain.get(domain) ?? []);
    return [...(this.#byDomain.get(host) ?? []), ...inherited.filter((cookie) => cookie.includesSubdomains)]
      .filter(({ path, expiresAt }) => isUnder(pathname, path) && expiresAt > Date.now())
      .filter(({ isSecure }) => !isSecure || protocol === 'https:')
      .sort((one, other) => other.path.length - one.path.length)
      .map(({ pair }) => pair);
  }

  #add(line: string): void {
    const [, host, subdomains = '', path, secure = '', expires, name, value = ''] = LINE.exec(line) ?? [];
    if (!host) return;
    // wget writes the port after the name. Cookies do not tell ports apart.
    const domain = host.toLowerCase().replace(/^([^:]+):\d+$/, '$1');
    this.#keep(domain, {
      includesSubdomains: /true/i.test(subdomains),
      path: path || '/',
      isSecure: /true/i.test(secure),
      expiresAt: Number(expires) > 0 ? Number(expires) * 1000 : Number.POSITIVE_INFINITY,
      pair: pairOf(name, value),
    });
  }

  #keep(domain: string, cookie: Cookie): void {
    const cookies = this.#byDomain.get(domain) ?? [];
    cookies.push(cookie);
    this.#byDomain.set(domain, cookies);
  }
}
