// Takes the place of got's HTTP/2 and cache modules, and of ssh2's cpu-features, in the bundles.
export default class LeftOut {
  constructor() {
    throw new Error('This module is left out of the build; see scripts/bundles.js.');
  }
}

export class CacheError extends Error {}
