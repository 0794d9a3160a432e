import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import type { FeedQuery, OutstandingQuery } from '../../../src/client/index.ts';
import { LIVE, POLL_MS, tessera } from './api.ts';
import { readContacts } from './contacts.ts';
import { endlessPages, pages } from './paging.ts';

const DAY_SECONDS = 86_400;

// Every key holds the viewer's id, because another tab can change who is signed in.
export function queriesFor(viewerId: number) {
  const query = <T>(key: unknown[], queryFn: () => Promise<T>) =>
    queryOptions({ queryKey: [viewerId, ...key], queryFn });
  const live = <T>(key: unknown[], queryFn: () => Promise<T>) => ({ ...query(key, queryFn), ...LIVE });

  return {
    feed: (feed: FeedQuery) =>
      endlessPages(
        [viewerId, 'feed', feed],
        async (limit, lastTransactionID) =>
          (await tessera.readFeed({ ...feed, limit, lastTransactionID })).data,
      ),
    outstanding: (direction: OutstandingQuery['direction']) =>
      pages(
        [viewerId, 'outstanding', direction],
        async (limit, lastTransactionID) =>
          (await tessera.listOutstanding({ direction, limit, lastTransactionID })).data,
      ),
    /** The latest payments between the two. */
    dealings: (partyID: number) =>
      live(
        ['dealings', partyID],
        async () => (await tessera.readFeed({ feed: 'betweenUs', partyID, limit: 100 })).data,
      ),
    contacts: query(['contacts'], () => readContacts(viewerId)),
    outcome: (key: string, ofTry = 0) =>
      query(['outcome', key, ofTry], async () => (await tessera.findOutcome(key)) ?? null),
    balanceHistory: (days: number | undefined) => ({
      ...query(['balance history', days], () =>
        tessera.getBalanceHistory({ after: days && Math.floor(Date.now() / 1000) - days * DAY_SECONDS }),
      ),
      placeholderData: keepPreviousData,
    }),
    transaction: (id: number) => live(['transaction', id], () => tessera.getTransaction(id)),
    comments: (id: number) =>
      pages(
        [viewerId, 'comments', id],
        async (limit, lastCommentID) => (await tessera.listComments(id, { limit, lastCommentID })).comments,
      ),
    likes: (id: number) =>
      live(['likes', id], async () => (await tessera.listLikes(id, { limit: 10 })).people),
    notifications: endlessPages(
      [viewerId, 'notifications'],
      async (limit, lastNotificationID) =>
        (await tessera.listNotifications({ limit, lastNotificationID })).notifications,
    ),
    /** As it was when the page that asks was opened. */
    lastReadID: {
      ...query(['last read'], async () => (await tessera.listNotifications({ limit: 1 })).lastReadID),
      staleTime: 'static' as const,
      gcTime: 0,
    },
    unreadCount: {
      ...query(['unread'], async () => (await tessera.listNotifications({ limit: 1 })).unreadCount),
      refetchInterval: POLL_MS,
    },
    profile: (id: number) => live(['profile', id], () => tessera.getProfile(id)),
    friends: live(['friends'], async () => (await tessera.listFriends(viewerId)).friends),
    friendsOf: (id: number) =>
      pages(
        [viewerId, 'friends of', id],
        async (limit, lastUserID) => (await tessera.listFriends(id, { limit, lastUserID })).friends,
      ),
    friendRequests: (direction: 'incoming' | 'outgoing') =>
      live(
        ['friend requests', direction],
        async () => (await tessera.listFriendRequests({ direction })).people,
      ),
    blocked: pages(
      [viewerId, 'blocked'],
      async (limit, lastUserID) => (await tessera.listBlocked({ limit, lastUserID })).people,
    ),
    passkeys: query(['passkeys'], () => tessera.listPasskeys()),
    appKeys: query(['app keys'], () => tessera.listAppKeys()),
    sessions: query(['sign-ins'], () => tessera.listSessions()),
    recoveryStatus: query(['recovery codes'], () => tessera.getRecoveryStatus()),
    settings: query(['settings'], () => tessera.getSettings()),
    events: endlessPages(
      [viewerId, 'events'],
      async (limit, lastEventID) => (await tessera.listEvents({ limit, lastEventID })).events,
    ),
    search: (text: string) => ({
      ...query(['search', text], () => tessera.searchProfiles({ query: text })),
      placeholderData: keepPreviousData,
    }),
  };
}
