import type { Transport } from './transport.ts';
import type { AccountStatus, Notification, NotificationPage, NotificationPaging } from './types.ts';

const PAGE_SIZE = 100;

export interface News {
  /** The oldest first. */
  notifications: Notification[];
  /** The id to go on from. */
  latestId: number;
  status: AccountStatus;
}

/**
 * Asks for what a stream would have sent.
 *
 * @param afterId The newest notification that the caller has. Default: the newest that there is.
 */
export async function pollNews(transport: Transport, afterId = Number.MAX_SAFE_INTEGER): Promise<News> {
  const list = (query: NotificationPaging) =>
    transport.send<NotificationPage>('GET', '/me/notifications', { query });
  // Most polls find nothing new, which the newest notification alone shows.
  const newest = await list({ limit: 1 });
  const notifications: Notification[] = [];
  for (let page = newest.notifications; ; ) {
    notifications.push(...page.filter(({ id }) => id > afterId));
    const lastNotificationID = page.at(-1)?.id ?? 0;
    if (lastNotificationID <= afterId) break;
    page = (await list({ limit: PAGE_SIZE, lastNotificationID })).notifications;
  }
  const { profile } = await transport.send<{ profile: { balance: number } }>('GET', '/me', {
    isBackground: true,
  });
  return {
    notifications: notifications.reverse(),
    latestId: newest.notifications[0]?.id ?? 0,
    status: { unreadCount: newest.unreadCount, balance: profile.balance },
  };
}
