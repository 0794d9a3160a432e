// Reading feeds. Each answer is compared with what the population says that it must be.

import type { FeedQuery, TransactionPage } from '../../src/payments/schemas.ts';
import { Chance } from './chance.ts';
import type { Call } from './load.ts';
import type { Deal, Payment, Person, Population } from './population.ts';
import { check, type HeadersOf } from './writes.ts';

export const PAGE_SIZE = 25;

const haveBlock = (one: Person, other: Person): boolean => one.blocked.has(other) || other.blocked.has(one);

export function isVisible({ actor, target, audience }: Deal, viewer: Person): boolean {
  if (actor === viewer || target === viewer) return true;
  if (audience === 'private' || haveBlock(viewer, actor) || haveBlock(viewer, target)) return false;
  return audience === 'public' || viewer.friends.has(actor) || viewer.friends.has(target);
}

function dueIds(payments: Payment[], viewer: Person, query: FeedQuery): number[] {
  const {
    feed,
    partyID = viewer.id,
    before = Number.POSITIVE_INFINITY,
    lastTransactionID = payments.length + 1,
  } = query;
  const isInFeed = ({ actor, target }: Payment): boolean => {
    const isOwn = actor === viewer || target === viewer;
    if (feed === 'friends') return isOwn || viewer.friends.has(actor) || viewer.friends.has(target);
    return (actor.id === partyID || target.id === partyID) && (feed === 'user' || isOwn);
  };
  const ids: number[] = [];
  for (let id = lastTransactionID - 1; id > 0 && ids.length < PAGE_SIZE; id--) {
    const payment = payments[id - 1] as Payment;
    if (payment.time < before && isInFeed(payment) && isVisible(payment, viewer)) ids.push(id);
  }
  return ids;
}

export function readingFeeds(
  { payments }: Population,
  viewers: Person[],
  headersOf: HeadersOf,
  queryOf: (viewer: Person) => FeedQuery,
): Call {
  const chance = new Chance(3);
  const pages = viewers.map((viewer) => {
    const query = queryOf(viewer);
    const path = `/transactions?${Object.entries(query)
      .map((pair) => pair.join('='))
      .join('&')}`;
    return { viewer, path, headers: headersOf(viewer), due: dueIds(payments, viewer, query).join() };
  });
  if (pages.filter(({ due }) => due === '').length > pages.length / 2)
    throw new Error('Most of these pages would be empty, which measures too little.');
  return async (connection) => {
    const { viewer, path, headers, due } = chance.of(pages);
    const { body } = await connection.send(path, { headers });
    const { data }: TransactionPage = JSON.parse(body);
    const areAmountsPrivate = data.every(
      ({ actor, target, amount }) =>
        (amount !== undefined) === (actor.id === viewer.id || target.id === viewer.id),
    );
    check(areAmountsPrivate && data.map(({ id }) => id).join() === due, body);
  };
}
