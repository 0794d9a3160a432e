// Made-up people, friendships and payments. The same sizes always give the same ones.
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import type { Audience } from '../../src/people/schemas.ts';
import { Chance } from './chance.ts';

export const PAYMENTS_AT_ONE_TIME = 250;

const FRIENDSHIPS_PER_PERSON = 10;
const VIEWERS_OF_A_KIND = 32;
const USUAL_FRIENDS = 50;
const MANY_FRIENDS = 1000;
const BLOCKS_PER_VIEWER = 2;
const EARLY_PAYMENTS = 2000;
const HISTORY_SECONDS = 80 * DAY_SECONDS;
const SYLLABLES =
  'a al an ba be da di el fa ga ha i jo ka ki la li ma mi na no o pe ra ro sa so ta u vi ya zu'.split(' ');
const NOTES = [
  'Lunch at the corner place 🍜',
  'Rent',
  'Thanks for the tickets!',
  '☕',
  'Groceries and the bus home',
];
const AUDIENCE_MIX = ['private', 'private', 'friends', 'friends', 'public'] as const;

export interface Size {
  people: number;
  payments: number;
}

export interface Person {
  id: number;
  username: string;
  name: string;
  friends: Set<Person>;
  blocked: Set<Person>;
}

export interface Payment {
  /** Its place in the history, from 1. */
  id: number;
  actor: Person;
  target: Person;
  audience: Audience;
  note: string;
  time: number;
}

/** What decides who may see a payment. */
export type Deal = Pick<Payment, 'actor' | 'target' | 'audience'>;

export type ViewerKind = 'usual' | 'popular' | 'withIdleFriends' | 'withPrivateFriends';

export interface Population {
  /** By id, from 1. */
  people: Person[];
  /** Most people, the busiest first. They also have the most friends. The first gets a tenth of all payments. */
  crowd: Person[];
  viewers: Record<ViewerKind, Person[]>;
  /** The oldest first. */
  payments: Payment[];
  startTime: number;
}

export function makePopulation(size: Size): Population {
  const chance = new Chance(20_260_101);
  const people = makePeople(chance, size.people);
  const crowd = chance.shuffled(people);
  const [idle, secretive] = [crowd.splice(0, USUAL_FRIENDS), crowd.splice(0, USUAL_FRIENDS)];
  const viewers = {
    usual: crowd.splice(0, VIEWERS_OF_A_KIND),
    popular: crowd.splice(0, VIEWERS_OF_A_KIND),
    withIdleFriends: crowd.splice(0, VIEWERS_OF_A_KIND),
    withPrivateFriends: crowd.splice(0, VIEWERS_OF_A_KIND),
  };
  const anyone = (): Person => chance.skewedOf(crowd);

  for (let count = 0; count < size.people * FRIENDSHIPS_PER_PERSON; count++)
    befriend(chance.of(crowd), anyone());
  const gather = (kind: ViewerKind, count: number, draw: () => Person): void => {
    for (const viewer of viewers[kind]) {
      while (viewer.friends.size < count) befriend(viewer, draw());
      while (viewer.blocked.size < BLOCKS_PER_VIEWER) {
        const other = anyone();
        if (!viewer.friends.has(other)) viewer.blocked.add(other);
      }
    }
  };
  gather('usual', USUAL_FRIENDS, anyone);
  gather('popular', MANY_FRIENDS, anyone);
  gather('withIdleFriends', USUAL_FRIENDS, () => chance.of(idle));
  gather('withPrivateFriends', USUAL_FRIENDS, () => chance.of(secretive));

  const friendLists = new Map(people.map((person) => [person, [...person.friends]]));
  // So that these viewers' pages are not empty, but lie behind nearly all of the history.
  const drawEarlyPayer = (id: number): Person => chance.of(id % 2 === 0 ? idle : viewers.withPrivateFriends);
  function drawPayee(payer: Person): Person {
    const [share, friends = []] = [chance.fraction(), friendLists.get(payer)];
    if (share < 0.1) return crowd[0] as Person;
    if (share < 0.3 || friends.length === 0) return anyone();
    return share < 0.55 ? closestFriendOf(payer) : chance.of(friends);
  }
  // The small groups have fixed shares of all payments, so their histories grow with the data.
  function drawPayment(id: number): Deal {
    const audience = chance.of(AUDIENCE_MIX);
    const share = chance.fraction();
    if (id > EARLY_PAYMENTS && share < 0.05)
      return { actor: chance.of(secretive), target: anyone(), audience: 'private' };
    const actor =
      id <= EARLY_PAYMENTS ? drawEarlyPayer(id) : share < 0.1 ? chance.of(viewers.usual) : anyone();
    const target = drawPayee(actor);
    return target === actor || actor.blocked.has(target) || target.blocked.has(actor)
      ? drawPayment(id)
      : { actor, target, audience };
  }

  const startTime = nowSeconds() - HISTORY_SECONDS - DAY_SECONDS;
  const payments = Array.from({ length: size.payments }, (_, place) => {
    const progress = (place - (place % PAYMENTS_AT_ONE_TIME)) / size.payments;
    const time = startTime + Math.floor(progress * HISTORY_SECONDS);
    return { id: place + 1, ...drawPayment(place + 1), note: chance.of(NOTES), time };
  });
  return { people, crowd, viewers, payments, startTime };
}

/** Who gets a quarter of this person's payments. */
export function closestFriendOf({ friends: [first] }: Person): Person {
  return first as Person;
}

export function befriend(one: Person, other: Person): void {
  if (one === other) return;
  one.friends.add(other);
  other.friends.add(one);
}

function makePeople(chance: Chance, count: number): Person[] {
  const word = (syllables: number): string =>
    Array.from({ length: syllables }, () => chance.of(SYLLABLES)).join('');
  const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
  const firstNames = Array.from({ length: 500 }, () => word(3));
  const lastNames = Array.from({ length: 5000 }, () => word(4));
  const people = new Map<string, Person>();
  while (people.size < count) {
    const [first, last] = [chance.skewedOf(firstNames), chance.skewedOf(lastNames)];
    const username = chance.of([`${first}.${last}`, `${first}${chance.below(1000)}`, `${first[0]}${last}`]);
    if (people.has(username)) continue;
    const name = `${capitalized(first)} ${capitalized(last)}`;
    people.set(username, { id: people.size + 1, username, name, friends: new Set(), blocked: new Set() });
  }
  return [...people.values()];
}
