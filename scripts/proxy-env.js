/**
 * The environment for Electron's installer. It ignores proxies unless it is told to use them, and knows nothing of a
 * proxy that is set only in npm's configuration or in ALL_PROXY.
 */
export function installerEnv(env) {
  const proxy =
    env.https_proxy ||
    env.HTTPS_PROXY ||
    env.npm_config_https_proxy ||
    env.npm_config_proxy ||
    env.http_proxy ||
    env.HTTP_PROXY ||
    [env.all_proxy, env.ALL_PROXY].find((url) => /^https?:/i.test(url ?? ''));
  if (!proxy) return env;
  // curl and npm take a bare `host:port`, which the installer does not.
  const withScheme = (address) => (address.includes('://') ? address : `http://${address}`);
  return {
    ...env,
    ELECTRON_GET_USE_PROXY: 'true',
    https_proxy: withScheme(proxy),
    http_proxy: withScheme(env.http_proxy || env.HTTP_PROXY || proxy),
    no_proxy: env.no_proxy || env.NO_PROXY || env.npm_config_noproxy || '',
  };
}
