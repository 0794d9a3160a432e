import {
  type InfiniteData,
  MutationCache,
  type Query,
  QueryCache,
  QueryClient,
  queryOptions,
} from '@tanstack/react-query';
import {
  type Profile,
  type SharedAccount,
  SharedAccountsClient,
  type Site,
  TesseraClient,
} from '../../../src/client/index.ts';
import { currentChoice, keepChoiceOnlyOf } from './acting.ts';
import { hasCode, isOutcomeUnknown, loadWording, setMoneyFormat } from './errors.ts';
import { moneyIn } from './money.ts';
import { POLL_MS } from './pace.ts';
import { siteName } from './site-name.ts';

// A list is fetched again with one request for each page. A longer one waits for the poll, to stay in the rate limit.
const MOST_PAGES_FOR_NEWS = 10;

/**
 * Query options for data that other people can change. It is fetched again when the server's event stream reports a
 * change, and polled for the changes that the stream does not report.
 */
export const LIVE = { refetchInterval: POLL_MS, meta: { isLive: true } };

const shownUserID = (): number | undefined => queryClient.getQueryData(sessionQuery.queryKey)?.person?.id;

// Each write tells the server which account it is meant for. A mutation that makes several calls keeps the account that
// it began with, even if the page learns meanwhile that another tab has signed in as someone else.
let actingUserID: number | undefined;
function noteActingUser(): void {
  if (actingUserID === undefined || queryClient.isMutating() <= 1) actingUserID = shownUserID();
}

const clientOptions = {
  // Timers and live updates cause reads and even writes. So no call counts as use, and `useKeepAlive` reports the real thing.
  isBackground: true,
  errorParams: true,
  onRefusal: loadWording,
  expectedUserID: () => (queryClient.isMutating() > 0 ? actingUserID : shownUserID()),
};

/** Calls for the account that the page shows, which may be a shared one. */
export const tessera: TesseraClient = new TesseraClient({
  ...clientOptions,
  actingAs: () => currentChoice()?.accountId,
});

/** Calls for the signed-in person, also while the tab acts for a shared account. */
export const ownTessera: TesseraClient = new TesseraClient(clientOptions);

export const sharedAccounts: SharedAccountsClient = new SharedAccountsClient(ownTessera);

/**
 * Requests one challenge at a time, across all tabs. A browser's first challenge sets the cookie that challenges are
 * bound to, so two parallel requests would each set a cookie, and one of the challenges would be useless.
 */
export function withChallengeLock<T>(askForChallenge: () => Promise<T>): Promise<T> {
  return navigator.locks ? navigator.locks.request('challenge', askForChallenge) : askForChallenge();
}

export type AccessLoss = 'removed' | 'suspended';

export interface Session {
  site: Site;
  /** Who is signed in. */
  person: Profile;
  /** The account that the page shows: the person's own, or the shared one that they act for. */
  me: Profile;
  /** Only in the second case: that account, with the person's role and limit in it. */
  actingFor?: SharedAccount;
}

type SessionAnswer = Pick<Session, 'site'> & Partial<Session> & { accessLoss?: AccessLoss };

async function readSharedAccount(id: number): Promise<Omit<SessionAnswer, 'site'>> {
  try {
    const actingFor = await sharedAccounts.getAccount(id);
    return actingFor.suspended ? { accessLoss: 'suspended' } : { actingFor, me: await tessera.getMe() };
  } catch (error) {
    if (hasCode(error, 'not_allowed')) return { accessLoss: 'removed' };
    throw error;
  }
}

export const sessionQuery = queryOptions({
  queryKey: ['session'],
  async queryFn(): Promise<SessionAnswer> {
    const site = await ownTessera.getSite();
    siteName.set(site.name);
    setMoneyFormat(moneyIn(site.currency).formatMoney);
    const person = site.signedIn ? await ownTessera.getMe() : undefined;
    // A visitor of the demo gets an organiser's pages, though the server gives them no role.
    if (person && site.touring) person.role = 'organiser';
    keepChoiceOnlyOf(person?.id);
    const choice = currentChoice();
    return { site, person, ...(choice ? await readSharedAccount(choice.accountId) : { me: person }) };
  },
  refetchInterval: ({ state }) => (state.data?.me ? POLL_MS : false),
  meta: LIVE.meta,
});

/** Hears each of the server's answers about the session, before any component does. */
export function watchSession(listener: (session: SessionAnswer) => void): void {
  queryClient.getQueryCache().subscribe((event) => {
    if (event.type !== 'updated' || event.action.type !== 'success' || event.action.manual) return;
    const session = event.query.queryKey[0] === 'session' && queryClient.getQueryData(sessionQuery.queryKey);
    if (session) listener(session);
  });
}

/** For code outside components. */
export const currentSite = (): Site | undefined => queryClient.getQueryData(sessionQuery.queryKey)?.site;

function refreshSessionIfChanged(error: Error): void {
  if (hasCode(error, 'not_signed_in', 'account_changed', 'recovery_only', 'not_allowed', 'not_participant'))
    void queryClient.invalidateQueries(sessionQuery);
}

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({ onError: refreshSessionIfChanged }),
  mutationCache: new MutationCache({ onMutate: noteActingUser, onError: refreshSessionIfChanged }),
  defaultOptions: {
    // By default a write made offline would wait unseen, and go out whenever the network came back.
    mutations: { networkMode: 'always' },
    queries: {
      networkMode: 'always',
      refetchOnReconnect: true,
      retry: (failures, error) => failures < 2 && isOutcomeUnknown(error),
    },
  },
});

/** Call this after a write, since balances, feeds and badges may all have changed. */
export function refreshEverything(): Promise<void> {
  return queryClient.invalidateQueries();
}

export function retryFailedQueries(): Promise<void> {
  return queryClient.refetchQueries({ type: 'active', predicate: ({ state }) => state.error !== null });
}

export function refreshLive(): Promise<void> {
  return refreshWhere(({ meta }) => meta?.isLive === true);
}

export function refreshFeeds(): Promise<void> {
  return refreshWhere(isFeed);
}

const isFeed = ({ queryKey }: Query): boolean => queryKey[1] === 'feed';

const isLong = ({ state }: Query): boolean =>
  ((state.data as Partial<InfiniteData<unknown>> | undefined)?.pages?.length ?? 0) > MOST_PAGES_FOR_NEWS;

/**
 * Fetches the matching queries again. A fetch in flight is left to finish first: it may have started before the change,
 * so it is not enough, and it may be a page that the person is waiting for, so it must not be cancelled.
 */
async function refreshWhere(predicate: (query: Query) => boolean): Promise<void> {
  const live = queryClient
    .getQueryCache()
    .findAll({ predicate: (query) => predicate(query) && !isLong(query) });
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

/** Call this after signing in. */
export function reloadSession(): Promise<void> {
  return queryClient.resetQueries(sessionQuery);
}
