import type { CookieFile } from './credentials/cookie-file.ts';
import type { Reply } from './http/request.ts';

export type Verdict = URL | 'again' | 'stop' | undefined;

export interface Address {
  url: string;
  /** Sent to this URL's origin only, except User-Agent and Referer. */
  headers?: Record<string, string>;
}

/** Where a file comes from. Tokens and signed links expire, so the engine asks before every request. */
export interface Source {
  /** The link as the user knows it. It stays the same when the address is renewed. */
  link: string;
  /** Its replies are vetted by `review`, so HTML in them is the file's own. */
  isTrusted?: boolean;
  /** An API client asked for it, so the user's own SSH keys are not used. */
  isForClient?: boolean;
  /** From the browser that the link came from. */
  cookies?: CookieFile;
  /** Sees where a redirect leads before it is followed, and may throw to end the request there. */
  checkRedirect?(target: URL): void;
  address(signal: AbortSignal): Address | Promise<Address>;
  /**
   * Sees each reply before the engine does, redirects included. Returns nothing to pass it on, a URL to follow
   * in its place, `again` to start over from a fresh address, or `stop` to pass a redirect on unfollowed.
   * Throws a `RetryableError` to have the engine back off.
   */
  review?(reply: Reply, signal: AbortSignal): Promise<Verdict>;
  /** Wraps each request for the source's own address, redirects included. It may give a reply of its own, or throw. */
  intercept?(send: () => Promise<Reply>): Promise<Reply>;
  /** Sees the first reply once it has passed for the file, after any waiting pages. It may peek, or throw. */
  inspect?(reply: Reply): Promise<void>;
}

export const plainSource = (url: string, headers?: Record<string, string>): Source => ({
  link: url,
  address: () => ({ url, headers }),
});
