import type { FeedQuery } from '../../src/payments/schemas.ts';
import type { Kind } from '../site.ts';
import type { Call } from './load.ts';
import { closestFriendOf, type Person, type Population, type ViewerKind } from './population.ts';
import { readingFeeds } from './reads.ts';
import { searching, typingNames, typingOneWord } from './searches.ts';
import type { Devices } from './seed.ts';
import { type HeadersOf, paying, signingIn } from './writes.ts';

export interface Scene {
  population: Population;
  devices: Devices;
  payers: Person[];
  headersOf: HeadersOf;
  answeredIds: Set<number>;
}

export interface Workload {
  title: string;
  /** The least share of the empty route's rate that it should reach. */
  aims?: Partial<Record<Kind, number>>;
  /** Whether it needs the payers, who take a while to sign in. */
  needsPayers?: true;
  /** The last release would give wrong answers, so no other build takes turns at it. */
  isOnlyForThisBuild?: true;
  prepare(scene: Scene): Call;
}

const feed =
  (
    kind: ViewerKind,
    queryOf: (population: Population, viewer: Person) => FeedQuery = () => ({ feed: 'friends' }),
  ) =>
  ({ population, headersOf }: Scene): Call =>
    readingFeeds(population, population.viewers[kind], headersOf, (viewer) => queryOf(population, viewer));

const oldPayment = ({ payments }: Population) => payments[Math.floor(payments.length / 5)];
const deepPage = (population: Population): FeedQuery => ({
  feed: 'friends',
  lastTransactionID: oldPayment(population)?.id,
});
const busiest = ({ crowd }: Population, fits: (person: Person) => boolean) => crowd.find(fits)?.id;

/** Those that read come first, since their answers are due from the stored history alone. */
export const WORKLOADS = {
  feed: { title: 'friends feed, 50 friends', aims: { sqlite: 0.05 }, prepare: feed('usual') },
  'feed-popular': { title: 'friends feed, 1,000 friends', prepare: feed('popular') },
  'feed-idle': { title: 'friends feed, idle friends', prepare: feed('withIdleFriends') },
  'feed-private': { title: 'friends feed, friends who pay in private', prepare: feed('withPrivateFriends') },
  'feed-deep': { title: 'friends feed, deep page', prepare: feed('usual', deepPage) },
  'feed-popular-deep': {
    title: 'friends feed, deep page, 1,000 friends',
    prepare: feed('popular', deepPage),
  },
  'feed-dated': {
    title: 'friends feed, deep page by date',
    prepare: feed('usual', (population) => ({ feed: 'friends', before: oldPayment(population)?.time })),
  },
  'feed-own': { title: 'own feed', prepare: feed('usual', () => ({ feed: 'user' })) },
  'feed-stranger': {
    title: "a busy stranger's feed",
    prepare: feed('usual', (population, { friends, blocked }) => ({
      feed: 'user',
      partyID: busiest(population, (person) => !friends.has(person) && !blocked.has(person)),
    })),
  },
  'feed-between': {
    title: 'between us, with the closest friend',
    prepare: feed('usual', (_population, viewer) => ({
      feed: 'betweenUs',
      partyID: closestFriendOf(viewer).id,
    })),
  },
  search: {
    title: 'search',
    aims: { sqlite: 0.05 },
    prepare: ({ population, headersOf }) => searching(population, headersOf, typingOneWord),
  },
  'search-names': {
    title: 'search, whole names and slips in them',
    isOnlyForThisBuild: true,
    prepare: ({ population, headersOf }) => searching(population, headersOf, typingNames),
  },
  payments: {
    title: 'payments',
    needsPayers: true,
    aims: { sqlite: 0.25, postgres: 0.15, mariadb: 0.1 },
    prepare: ({ payers, population, headersOf, answeredIds }) =>
      paying(payers, population.crowd, headersOf, answeredIds),
  },
  'payments-hot': {
    title: 'payments, all to one account',
    needsPayers: true,
    prepare: ({ payers, population, headersOf, answeredIds }) =>
      paying(payers, population.crowd.slice(0, 1), headersOf, answeredIds),
  },
  'sign-ins': {
    title: 'complete sign-ins',
    needsPayers: true,
    aims: { sqlite: 0.06 },
    prepare: ({ devices }) => signingIn(devices),
  },
} satisfies Record<string, Workload>;

export type WorkloadName = keyof typeof WORKLOADS;
