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

/** After signing in. */
export function reloadSession(): Promise<void> {
  return queryClient.resetQueries(sessionQuery);
}

// Every key holds the viewer's id, because another tab can change who is signed in.
export function queriesFor(viewerId: number) {
  const transactionPages = (key: unknown, read: (paging: Paging) => Promise<TransactionPage>) =>
    infiniteQueryOptions({
      queryKey: [viewerId, 'transactions', key],
      queryFn: ({ pageParam }) => read({ limit: PAGE_SIZE, lastTransactionID: pageParam }),
      initialPageParam: undefined as number | undefined,
      getNextPageParam: (page) => (page.data.length < PAGE_SIZE ? null : page.pagination.lastTransactionID),
      select: ({ pages }) => pages.flatMap((page) => page.data),
      refetchInterval,
    });
  const query = <T>(key: unknown[], queryFn: () => Promise<T>) =>
    queryOptions({ queryKey: [viewerId, ...key], queryFn });

  return {
    feed: (feed: FeedQuery) => transactionPages(feed, (paging) => tessera.readFeed({ ...feed, ...paging })),
    outstanding: transactionPages('outstanding', (paging) => tessera.listOutstanding(paging)),
    transaction: (id: number) => ({
      ...query(['transaction', id], () => tessera.getTransaction(id)),
      refetchInterval,
    }),
    profile: (id: number) => ({ ...query(['profile', id], () => tessera.getProfile(id)), refetchInterval }),
    friends: query(['friends'], async () => (await tessera.listFriends(viewerId)).friends),
    friendRequests: {
      ...query(['friend requests'], async () => (await tessera.listFriendRequests()).people),
      refetchInterval,
    },
    passkeys: query(['passkeys'], () => tessera.listPasskeys()),
    appKeys: query(['app keys'], () => tessera.listAppKeys()),
    sessions: query(['sign-ins'], () => tessera.listSessions()),
    recoveryStatus: query(['recovery codes'], () => tessera.getRecoveryStatus()),
    settings: query(['settings'], () => tessera.getSettings()),
    events: infiniteQueryOptions({
      queryKey: [viewerId, 'events'],
      queryFn: ({ pageParam }) => tessera.listEvents({ limit: PAGE_SIZE, lastEventID: pageParam }),
      initialPageParam: undefined as number | undefined,
      getNextPageParam: (page) => (page.events.length < PAGE_SIZE ? null : page.pagination.lastEventID),
      select: ({ pages }) => pages.flatMap((page) => page.events),
    }),
    search: (text: string) => ({
      ...query(['search', text], () => tessera.searchProfiles({ query: text })),
      placeholderData: keepPreviousData,
    }),
  };
}
