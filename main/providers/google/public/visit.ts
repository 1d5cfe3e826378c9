import { redirectTarget } from '../../../net/http/redirects.ts';
import type { Reply } from '../../../net/http/request.ts';
import { HttpSession } from '../../../net/http/session.ts';
import { errorOfStatus } from '../../../net/http/status.ts';
import type { Network } from '../../../net/network.ts';
import { textOf } from '../../replies.ts';
import { type DriveLink, parseDrivePath, withKey } from '../links.ts';
import { isGoogle, routed } from '../origin.ts';
import { missingFile, privateFile } from '../problems.ts';
import { checkThrottling } from '../throttling.ts';
import { isSignInPage } from './pages.ts';

/** Where a redirect really goes. One to the sign-in page means that the file is private. */
export async function nextHop(reply: Reply): Promise<URL | undefined> {
  await checkThrottling(reply);
  const target = redirectTarget(reply);
  if (target && isSignInPage(target)) throw privateFile();
  return target && routed(target);
}

/** Follows redirects until a reply is no redirect, or leads to a target that `isGoal`. */
async function follow(
  network: Network,
  url: URL,
  signal: AbortSignal,
  isGoal = (_target: URL): boolean => false,
): Promise<URL | string> {
  let goal: URL | undefined;
  const source = { link: url.href, address: () => ({ url: routed(url).href }) };
  const review = async (reply: Reply): Promise<URL | 'stop' | undefined> => {
    const hop = await nextHop(reply);
    const target = redirectTarget(reply);
    goal = target && isGoal(target) ? target : undefined;
    return goal ? 'stop' : hop;
  };
  const reply = await new HttpSession({ ...source, review }, network).get({ signal });
  const text = await textOf(reply);
  if (goal || reply.status === 200) return goal ?? text;
  if (reply.status === 401 || reply.status === 403) throw privateFile();
  throw reply.status === 404 ? missingFile() : errorOfStatus(reply.status, reply.headers);
}

export const fetchPage = async (network: Network, url: URL, signal: AbortSignal): Promise<string> =>
  String(await follow(network, url, signal));

/** What an ID stands for, which only the redirect from /open tells. */
export async function discover(network: Network, link: DriveLink, signal: AbortSignal): Promise<DriveLink> {
  const kindAt = (target: URL): DriveLink['kind'] => (isGoogle(target) && parseDrivePath(target)?.kind) || 'unknown';
  const url = withKey('https://drive.google.com/open', link, { id: link.id });
  const end = await follow(network, url, signal, (target) => kindAt(target) !== 'unknown');
  return { ...link, kind: end instanceof URL ? kindAt(end) : 'file' };
}
