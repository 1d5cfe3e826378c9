import { recall } from '../session.ts';

const TEAL = '#0a7373';
const AMBER = '#8a5a00';

/** A tab's own badge, its count of media, hides the unread mark that all tabs share. */
export async function showMediaCount(tabId: number): Promise<void> {
  const count = (await recall(`media:${tabId}`))?.filter(({ isVariant }) => !isVariant).length;
  // Null gives the tab back to the shared mark. The types know only of strings.
  const text = (count ? String(count) : null) as string;
  // The tab may have closed.
  await chrome.action.setBadgeText({ tabId, text }).catch(() => {});
  if (count) await chrome.action.setBadgeBackgroundColor({ tabId, color: TEAL }).catch(() => {});
}

export async function showUnreadMark(): Promise<void> {
  const hasUnread = (await recall('notes'))?.some(({ isRead }) => !isRead);
  await chrome.action.setBadgeBackgroundColor({ color: AMBER });
  await chrome.action.setBadgeText({ text: hasUnread ? '!' : '' });
}
