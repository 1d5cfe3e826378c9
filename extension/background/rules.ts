import { byteSize, type Message, msg } from '../../common/message.ts';
import { hostOf, isWebLink, isWithinDomain, nameInLink } from '../browser.ts';
import type { Candidate } from '../session.ts';
import type { HeldKey, Options } from '../stored-options.ts';

export const PRIVATE_WINDOW = msg`Downloads in private windows stay with the browser.`;
export const MADE_BY_PAGE = msg`The page made this file itself, so there is no link for Sluice to fetch.`;

export const nameOf = ({ name, url }: Candidate): string => name ?? (isWebLink(url) ? nameInLink(url) : '');

/** `isChosen`: the user's own options decided, so the badge need not call attention to it. */
export interface Refusal {
  reason: Message;
  isChosen: boolean;
}

function reasonInOptions(candidate: Candidate, options: Options, heldKeys: HeldKey[]): Message | undefined {
  const { size, chain, pageUrl, referrer } = candidate;
  if (heldKeys.some((key) => key === options.bypassKey)) return msg`You held the key that leaves it to the browser.`;
  const hosts = [...chain, pageUrl, referrer].map(hostOf);
  const site = options.skippedSites.find((skipped) => hosts.some((host) => isWithinDomain(host, skipped)));
  if (site) return msg`Your options leave ${site} alone.`;
  const isType = (type: string): boolean => nameOf(candidate).toLowerCase().endsWith(`.${type}`);
  if (options.skippedTypes.some(isType) || (options.onlyTypes.length > 0 && !options.onlyTypes.some(isType))) {
    return msg`Your options leave this type of file to the browser.`;
  }
  if (size !== undefined && size < options.minimumBytes)
    return msg`It is smaller than ${byteSize(options.minimumBytes)}.`;
}

function obstacle({ url, method }: Candidate): Message | undefined {
  if (!isWebLink(url)) return MADE_BY_PAGE;
  if (method === undefined)
    return msg`The browser did not show how it asked for this file, so Sluice cannot ask again.`;
  if (method !== 'GET') return msg`It is the reply to a form, which Sluice must not send a second time.`;
}

/** Why this download is not offered to Sluice, if it is not. */
export function refusalOf(candidate: Candidate, options: Options, heldKeys: HeldKey[]): Refusal | undefined {
  if (candidate.isPrivate) return { reason: PRIVATE_WINDOW, isChosen: true };
  const chosen = reasonInOptions(candidate, options, heldKeys);
  const reason = chosen ?? obstacle(candidate);
  return reason && { reason, isChosen: chosen !== undefined };
}
