import type { CookieJar } from 'tough-cookie';

const nameOf = (pair: string): string => pair.split('=', 1)[0]?.trim() ?? '';

/** One download's cookies. The jar is loaded when a server first sets one, as most never do. */
export class Cookies {
  #jar: CookieJar | undefined;

  async store(url: URL, setCookie: string[]): Promise<void> {
    const { CookieJar } = await import('tough-cookie');
    this.#jar ??= new CookieJar(undefined, { looseMode: true });
    for (const cookie of setCookie) this.#jar.setCookieSync(cookie, url.href, { ignoreError: true });
  }

  /** The Cookie header for `url`: the user's own, with the server's in place of any that it renewed. */
  headerFor(url: URL, given = ''): string {
    const stored = this.#jar
      ?.getCookiesSync(url.href)
      .map((cookie) => cookie.cookieString())
      .filter((pair) => /[^=]/.test(pair));
    if (!stored?.length) return given;
    const renewed = new Set(stored.map(nameOf));
    const kept = given.split(';').filter((pair) => pair.trim() && !renewed.has(nameOf(pair)));
    return [...kept.map((pair) => pair.trim()), ...stored].join('; ');
  }
}
