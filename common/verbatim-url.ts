/** The query with its `?`. Only what cannot stand in a request line is escaped. */
function queryIn(text: string): string | undefined {
  // As the URL parser does, drop line breaks and tabs anywhere, and blanks at the end.
  const cleaned = text.replace(/[\t\n\r]/g, '');
  let end = cleaned.length;
  while (end > 0 && cleaned.charCodeAt(end - 1) <= 0x20) end--;
  const query = /^[^?#]*(\?[^#]*)/.exec(cleaned.slice(0, end))?.[1];
  return query?.replace(/[^!-~]+/g, (run) => encodeURIComponent(run.replace(/\p{Surrogate}/gu, '\ufffd')));
}

/**
 * A URL whose `search` and `href` keep the query as it was written. `URL` escapes `'`, `"`, `<` and `>`,
 * which breaks a signature made over the query's bytes. To change a part, copy it to a plain `URL`.
 */
export class VerbatimUrl extends URL {
  constructor(text: string, base?: URL) {
    super(text, base?.href);
    // A reference such as `#part` keeps its base's query.
    const search = queryIn(text) ?? (base && this.search ? base.search : '');
    if (search === this.search) return;
    const href = this.href.replace(/^([^?#]*)\?[^#]*/, (_, start: string) => start + search);
    Object.defineProperties(this, { search: { value: search }, href: { value: href } });
  }

  static override parse(text: string, base?: string | URL): VerbatimUrl | null {
    try {
      return new VerbatimUrl(text, base === undefined ? undefined : new VerbatimUrl(String(base)));
    } catch {
      return null;
    }
  }

  override toString(): string {
    return this.href;
  }
}
