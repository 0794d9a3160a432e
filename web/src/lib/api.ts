import {
  infiniteQueryOptions,
  keepPreviousData,
  MutationCache,
  QueryCache,
  QueryClient,
  queryOptions,
} from '@tanstack/react-query';
import {
  type FeedQuery,
  type Paging,
  TesseraClient,
  TesseraError,
  type TransactionPage,
} from '../../../src/client/index.ts';

const PAGE_SIZE = 25;
const refetchInterval = 20_000;
/** For what other people change. It is read again when the server has news, and now and then for friends' doings. */
const LIVE = { refetchInterval, meta: { isLive: true } };

const shownUserID = (): number | undefined => queryClient.getQueryData(sessionQuery.queryKey)?.me?.id;

// An action of several calls stays with the account that it began with, even if the page learns of another meanwhile.
let actingUserID: number | undefined;
function noteActingUser(): void {
  if (actingUserID === undefined || queryClient.isMutating() <= 1) actingUserID = shownUserID();
}

export const tessera: TesseraClient = new TesseraClient({
  expectedUserID: () => (queryClient.isMutating() > 0 ? actingUserID : shownUserID()),
});

/** A browser's very first challenge sets its cookie, so two must not be asked for at once, even from two tabs. */
export function oneAtATime<T>(askForChallenge: () => Promise<T>): Promise<T> {
  return navigator.locks ? navigator.locks.request('challenge', askForChallenge) : askForChallenge();
}

export const sessionQuery = queryOptions({
  queryKey: ['session'],
  async queryFn() {
    const site = await tessera.getSite();
    return { site, me: site.signedIn ? await tessera.getMe() : undefined };
  },
  refetchInterval: ({ state }) => (state.data?.me ? refetchInterval : false),
  meta: LIVE.meta,
});

function noticeChangedSignIn(error: Error): void {
  if (
    error instanceof TesseraError &&
    ['not_signed_in', 'account_changed', 'recovery_only'].includes(error.code)
  )
    void queryClient.invalidateQueries(sessionQuery);
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: noticeChangedSignIn }),
  mutationCache: new MutationCache({ onMutate: noteActingUser, onError: noticeChangedSignIn }),
  defaultOptions: {
    // By default a write made offline would wait unseen, and go out whenever the network came back.
    mutations: { networkMode: 'always' },
    queries: {
      networkMode: 'always',
      refetchOnReconnect: true,
      retry: (failures, error) => failures < 2 && error instanceof TesseraError && error.isOutcomeUnknown,
    },
  },
});

/** After a write: balances, feeds and badges may all have changed. */
export function refreshEverything(): Promise<void> {
  return queryClient.invalidateQueries();
}

/** A read that is under way may have missed the news, and may be a page that the person waits for, so it finishes first. */
export async function refreshLive(): Promise<void> {
  const live = queryClient.getQueryCache().findAll({ predicate: ({ meta }) => meta?.isLive === true });
  await Promise.all(
    live.map(async (query) => {
      if (query.state.fetchStatus === 'fetching') await query.fetch().catch(() => {});
      await queryClient.invalidateQueries(
        { queryKey: query.queryKey, exact: true },
        { cancelRefetch: false },
      );
    }),
  );
}

/** After signing in. */
export function reloadSession(): Promise<void> {
  return queryClient.resetQueries(sessionQuery);
}

// Every key holds the viewer's id, because another tab can change who is signed in.
export function queriesFor(viewerId: number) {
  const pages = <Item extends { id: number }>(
    key: unknown[],
    read: (limit: number, lastID?: number) => Promise<Item[]>,
  ) =>
    infiniteQueryOptions({
      queryKey: [viewerId, ...key],
      queryFn: ({ pageParam }) => read(PAGE_SIZE, pageParam),
      initialPageParam: undefined as number | undefined,
      getNextPageParam: (page) => (page.length < PAGE_SIZE ? null : page.at(-1)?.id),
      select: (data) => data.pages.flat(),
      ...LIVE,
    });
  const transactionPages = (key: unknown, read: (paging: Paging) => Promise<TransactionPage>) =>
    pages(
      ['transactions', key],
      async (limit, lastTransactionID) => (await read({ limit, lastTransactionID })).data,
    );
  const query = <T>(key: unknown[], queryFn: () => Promise<T>) =>
    queryOptions({ queryKey: [viewerId, ...key], queryFn });
  const live = <T>(key: unknown[], queryFn: () => Promise<T>) => ({ ...query(key, queryFn), ...LIVE });

  return {
    feed: (feed: FeedQuery) => transactionPages(feed, (paging) => tessera.readFeed({ ...feed, ...paging })),
    outstanding: transactionPages('outstanding', (paging) => tessera.listOutstanding(paging)),
    transaction: (id: number) => live(['transaction', id], () => tessera.getTransaction(id)),
    comments: (id: number) =>
      pages(
        ['comments', id],
        async (limit, lastCommentID) => (await tessera.listComments(id, { limit, lastCommentID })).comments,
      ),
    likes: (id: number) =>
      live(['likes', id], async () => (await tessera.listLikes(id, { limit: 10 })).people),
    notifications: pages(
      ['notifications'],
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
      refetchInterval,
    },
    profile: (id: number) => live(['profile', id], () => tessera.getProfile(id)),
    friends: live(['friends'], async () => (await tessera.listFriends(viewerId)).friends),
    friendsOf: (id: number) =>
      pages(
        ['friends of', id],
        async (limit, lastUserID) => (await tessera.listFriends(id, { limit, lastUserID })).friends,
      ),
    friendRequests: (direction: 'incoming' | 'outgoing') =>
      live(
        ['friend requests', direction],
        async () => (await tessera.listFriendRequests({ direction })).people,
      ),
    blocked: pages(
      ['blocked'],
      async (limit, lastUserID) => (await tessera.listBlocked({ limit, lastUserID })).people,
    ),
    passkeys: query(['passkeys'], () => tessera.listPasskeys()),
    appKeys: query(['app keys'], () => tessera.listAppKeys()),
    sessions: query(['sign-ins'], () => tessera.listSessions()),
    recoveryStatus: query(['recovery codes'], () => tessera.getRecoveryStatus()),
    settings: query(['settings'], () => tessera.getSettings()),
    events: pages(
      ['events'],
      async (limit, lastEventID) => (await tessera.listEvents({ limit, lastEventID })).events,
    ),
    search: (text: string) => ({
      ...query(['search', text], () => tessera.searchProfiles({ query: text })),
      placeholderData: keepPreviousData,
    }),
  };
}
