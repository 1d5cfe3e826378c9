import { SluiceError } from '../../../common/errors.ts';
import { msg } from '../../../common/message.ts';
import { parseProxy } from '../../net/proxy.ts';
import type { Proxies } from '../../queue/own-proxy.ts';
import type { Options } from './options.ts';

const SCOPES = ['all', 'http', 'https'] as const;
const HIDDEN = '***';

export const PROXY_OPTION = /^(all|https?)-proxy(-user|-passwd)?$/;

function withPasswordHidden(proxy: string): string {
  const url = new URL(proxy);
  if (url.password) url.password = HIDDEN;
  return url.href;
}

/** A login is kept inside its proxy's URL, so that a new proxy never inherits it. */
function changedProxy(current: string | undefined, name: string, options: Options): string | undefined {
  const [given, user, password] = ['', '-user', '-passwd'].map((suffix) => options.get(name + suffix));
  const text = given === undefined || (current && given === withPasswordHidden(current)) ? current : given;
  if (!text) {
    if (user || password) throw new SluiceError('invalid-input', msg`${name}-user and ${name}-passwd need ${name}.`);
    return undefined;
  }
  const url = parseProxy(text);
  if (user !== undefined) url.username = encodeURIComponent(user);
  if (password !== undefined) url.password = encodeURIComponent(password);
  if (url.password === HIDDEN)
    throw new SluiceError('invalid-input', msg`${name}: give the password of the new proxy.`);
  return url.href;
}

export function changedProxies(current: Proxies, options: Options): Proxies {
  const entries = SCOPES.map((scope) => [scope, changedProxy(current[scope], `${scope}-proxy`, options)]);
  return Object.fromEntries(entries.filter(([, proxy]) => proxy));
}

export const proxyOptionsOf = (proxies: Proxies): Record<string, string> =>
  Object.fromEntries(Object.entries(proxies).map(([scope, proxy]) => [`${scope}-proxy`, withPasswordHidden(proxy)]));
