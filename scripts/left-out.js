// Takes the place of got's HTTP/2 and cache modules in the bundles.
export default class LeftOut {
  constructor() {
    throw new Error('This part of got is left out of the build; see scripts/bundles.js.');
  }
}

export class CacheError extends Error {}
