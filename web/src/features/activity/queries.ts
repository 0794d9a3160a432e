import { queryClient, tessera } from '../../api/client.ts';
import { MOST_UNREAD_TO_SEARCH, POLL_MS } from '../../api/pace.ts';
import { pagedQuery } from '../../api/paging.ts';
import { liveQuery, viewerQuery } from '../../api/queries.ts';

export const notificationsQuery = (viewerId: number) =>
  pagedQuery(
    [viewerId, 'notifications'],
    async (limit, lastNotificationID) =>
      (await tessera.listNotifications({ limit, lastNotificationID })).notifications,
  );

/** The newest notification that had been read when the page was opened. It is not fetched again while the page is open. */
export const lastReadIDQuery = (viewerId: number) => ({
  ...viewerQuery(
    [viewerId, 'last read'],
    async () => (await tessera.listNotifications({ limit: 1 })).lastReadID,
  ),
  staleTime: 'static' as const,
  gcTime: 0,
});

export const unreadCountQuery = (viewerId: number) => ({
  ...viewerQuery(
    [viewerId, 'unread'],
    async () => (await tessera.listNotifications({ limit: 1 })).unreadCount,
  ),
  refetchInterval: POLL_MS,
});

/** Whether an unread notification tells of a recovery code from staff. */
export const unreadRecoveryQuery = (viewerId: number) =>
  liveQuery([viewerId, 'unread recovery'], async () => {
    const unreadCount = queryClient.getQueryData(unreadCountQuery(viewerId).queryKey) || 1;
    const limit = Math.min(unreadCount, MOST_UNREAD_TO_SEARCH);
    const { notifications } = await tessera.listNotifications({ limit });
    return notifications.some(({ type, unread }) => unread && type === 'recovery_issued');
  });
