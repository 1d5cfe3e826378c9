import { serverKey } from '../server-key.ts';

/** The one rule for where a credential may go: to its own site, and from http to https on the usual ports. */
export function mayCarryCredentials(home: URL, target: URL): boolean {
  if (serverKey(home) === serverKey(target)) return true;
  const isUpgrade = home.protocol === 'http:' && target.protocol === 'https:';
  return isUpgrade && home.hostname === target.hostname && home.port === '' && target.port === '';
}

/** The value that may go to `target`, from a map by site. That of its own site comes first. */
export function forSite<Value>(bySite: Map<string, Value>, target: URL): Value | undefined {
  return bySite.get(serverKey(target)) ?? [...bySite].find(([site]) => mayCarryCredentials(new URL(site), target))?.[1];
}

/** A download that began encrypted has been redirected to plain HTTP. */
export const isDowngrade = (link: URL, target: URL): boolean =>
  link.protocol === 'https:' && target.protocol === 'http:';
