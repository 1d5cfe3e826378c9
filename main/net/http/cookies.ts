import type { CookieJar } from 'tough-cookie';

const nameOf = (pair: string): string => pair.split('=', 1)[0]?.trim() ?? '';

function merge(header: string, newer: string[]): string {
  const renewed = new Set(newer.map(nameOf));
  const kept = header.split(';').filter((pair) => pair.trim() && !renewed.has(nameOf(pair)));
  return [...kept, ...newer].map((pair) => pair.trim()).join('; ');
}

/** One download's cookies. The jar is loaded when a server first sets one, as most never do. */
export class Cookies {
  #jar: CookieJar | undefined;

  async store(url: URL, setCookie: string[]): Promise<void> {
    const { CookieJar } = await import('tough-cookie');
    this.#jar ??= new CookieJar(undefined, { looseMode: true });
    for (const cookie of setCookie) this.#jar.setCookieSync(cookie, url.href, { ignoreError: true });
  }

  /** The Cookie header for `url`: the server's cookies replace the user's own, which replace those from a file. */
  headerFor(url: URL, own = '', fromFile: string[] = []): string {
    const given = own && fromFile.length > 0 ? merge(fromFile.join('; '), own.split(';')) : own || fromFile.join('; ');
    const stored = this.#jar
      ?.getCookiesSync(url.href)
      .map((cookie) => cookie.cookieString())
      .filter((pair) => /[^=]/.test(pair));
    return stored?.length ? merge(given, stored) : given;
  }
}
