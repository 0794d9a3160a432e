// The statements of a search. Each one leaves out everyone with whom the viewer has a block.
import { type Expression, expressionBuilder, type SqlBool, sql } from 'kysely';
import type { Queries } from '../../database/dialect.ts';
import { dialectOf, throughIndex } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { Tables } from '../../database/tables.ts';
import type { TermKind } from '../../names/search-terms.ts';
import { blockedEitherWay } from '../blocks.ts';
import { idsWithStatus } from '../friendships.ts';
import type { TermRange, TypedWord } from './typed-words.ts';

const eb = expressionBuilder<Tables, 'search_terms'>();

const isFindableBy = (viewerId: Slot<number>): Expression<SqlBool> =>
  eb('user_id', 'not in', blockedEitherWay(viewerId));

const isWithin = (range: Slot<TermRange>): Expression<SqlBool> =>
  eb.and([eb('term', '>=', range.field('from')), eb('term', '<', range.field('below'))]);

const isPatternAmong = (queries: Queries, probes: Slot<readonly Buffer[]>): Expression<SqlBool> =>
  eb.and([eb('kind', '=', 'blanked'), dialectOf(queries).isAmong(sql`term`, probes, 'bytes')]);

/** A person has only a few of these, and they are one run of the index by user. */
const isWholeTerm = eb('kind', '>', 'blanked');

/** A quick test that passes every term which starts with the word or is a slip away from it, and few others. */
function resembles(word: Slot<TypedWord>): Expression<SqlBool> {
  const outline = word.field('outline');
  const tailLength = sql`${outline.map(({ tail }) => tail.length)}`;
  const hasTail = sql<SqlBool>`substr(term, length(term) + 1 - ${tailLength}) = ${outline.field('tail')}`;
  return eb.or([
    isWithin(word.field('prefix')),
    eb.and([
      sql<SqlBool>`length(term) between ${outline.field('minBytes')} and ${outline.field('maxBytes')}`,
      eb.or([isWithin(outline.field('head')), hasTail]),
    ]),
  ]);
}

/** Given EXISTS in place of this subquery, a planner may start from all terms. */
function mayMatch(queries: Queries, word: Slot<TypedWord>): Expression<SqlBool> {
  const terms = eb
    .selectFrom(throughIndex(queries, 'search_terms', 'search_terms_by_user_id_kind_term'))
    .select('user_id')
    .where('user_id', '=', sql.ref<number>('leads.id'));
  return eb(terms.where(isWholeTerm).where(resembles(word)).limit(1), 'is not', null);
}

const inIndexOrder = (queries: Queries, viewerId: Slot<number>, limit: Slot<number>) =>
  queries
    .selectFrom('search_terms')
    .select('user_id')
    .where(isFindableBy(viewerId))
    .orderBy('term')
    .orderBy('user_id')
    .limit(limit);

export const selectInRange = prepared(
  (queries, viewerId: Slot<number>, kind: Slot<TermKind>, range: Slot<TermRange>, limit: Slot<number>) =>
    inIndexOrder(queries, viewerId, limit)
      .select(eb('term', '=', range.field('from')).as('isExact'))
      .where('kind', '=', kind)
      .where(isWithin(range)),
);

export const selectByPatterns = prepared(
  (queries, viewerId: Slot<number>, probes: Slot<readonly Buffer[]>, limit: Slot<number>) =>
    inIndexOrder(queries, viewerId, limit).where(isPatternAmong(queries, probes)),
);

/**
 * Friends' terms that resemble the word. A block ends a friendship, so there is none to look for. SQLite keeps the order
 * of a cross join: starting from the word would take ever longer as the site grows.
 */
const friendsTerms = (queries: Queries, viewerId: Slot<number>, word: Slot<TypedWord>) =>
  queries
    .selectFrom(idsWithStatus(viewerId, 'friend').as('friends'))
    .crossJoin('search_terms')
    .select(['user_id', 'kind', 'term'])
    .whereRef('user_id', '=', 'friends.id')
    .where(isWholeTerm)
    .where(resembles(word));

export const selectFriendsTerms = prepared(friendsTerms);

/** The same, of these people only. `+ 0` keeps a planner from starting with their terms. */
export const selectFriendsTermsAmong = prepared(
  (queries, viewerId: Slot<number>, word: Slot<TypedWord>, ids: Slot<readonly number[]>) =>
    friendsTerms(queries, viewerId, word).where(
      dialectOf(queries).isAmong(sql`friends.id + 0`, ids, 'integer'),
    ),
);

/** The whole terms of people who match one word and may match two more. Friends are the last whom the limit leaves out. */
export const selectTermsByWords = prepared(
  (
    queries,
    viewerId: Slot<number>,
    lead: Slot<TypedWord>,
    second: Slot<TypedWord>,
    third: Slot<TypedWord>,
    limit: Slot<number>,
  ) => {
    const ids = eb.selectFrom('search_terms').select('user_id as id');
    const matchingLead = ids
      .where('kind', 'in', ['username', 'phrase'])
      .where(isWithin(lead.field('prefix')))
      .union(ids.where(isPatternAmong(queries, lead.field('probes'))));
    const candidates = queries
      .selectFrom(matchingLead.as('leads'))
      .select('leads.id')
      .select((row) => row('leads.id', 'in', idsWithStatus(viewerId, 'friend')).as('isFriend'))
      .where(mayMatch(queries, second))
      .where(mayMatch(queries, third))
      .where('leads.id', 'not in', blockedEitherWay(viewerId))
      .orderBy('isFriend', 'desc')
      .orderBy('leads.id')
      .limit(limit);
    return queries
      .selectFrom(candidates.as('candidates'))
      .crossJoin('search_terms')
      .select(['user_id', 'kind', 'term', 'isFriend'])
      .whereRef('user_id', '=', 'candidates.id')
      .where(isWholeTerm);
  },
);
