// Takes the place of Intl.ListFormat in the bundles. got's type checks make two on loading, for error messages only,
// and the first costs 20 ms.
export class LazyListFormat {
  #settings;

  constructor(...settings) {
    this.#settings = settings;
  }

  format(list) {
    return new globalThis.Intl.ListFormat(...this.#settings).format(list);
  }
}
