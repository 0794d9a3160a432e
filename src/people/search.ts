import { type Expression, expressionBuilder, type SqlBool } from 'kysely';
import { bareUsername, MAX_USERNAME_LENGTH } from '../accounts/usernames.ts';
import { rowsToRead } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import { estrangedIds } from './blocks.ts';
import { tiedIds } from './friendships.ts';
import { findPeople } from './persons.ts';
import { type Person, SEARCH_SIZE, type SearchQuery } from './schemas.ts';
import { fold, isOneSlipApart, MAX_NAME_TERMS, shortenings, toTerm } from './search-terms.ts';

// No UTF-8 text has this byte, so it sorts after every term that shares a prefix.
const AFTER_ANY_TEXT = Buffer.of(0xff);

interface Match {
  user_id: number;
  term: Buffer;
}

/**
 * The exact username, then friends, then prefixes of usernames and of names, then near misses.
 * Within a group the order is that of the matching terms, as bytes.
 */
export async function searchPeople(
  queries: Queries,
  viewerId: number | undefined,
  input: SearchQuery,
): Promise<Person[]> {
  const text = fold(bareUsername(input.query));
  if (text === '') return [];
  const limit = rowsToRead(input.limit, SEARCH_SIZE);
  const prefix = toTerm(text);

  const startingWithPrefix = (kind: 'username' | 'name') =>
    queries
      .selectFrom('search_terms')
      .select(['user_id', 'term'])
      .where('kind', '=', kind)
      .where('term', '>=', prefix)
      .where('term', '<', Buffer.concat([prefix, AFTER_ANY_TEXT]))
      .where(findableBy(viewerId))
      .orderBy('term')
      .orderBy('user_id')
      .limit(kind === 'name' ? limit * MAX_NAME_TERMS : limit);
  const friendsStartingWithPrefix = async (kind: 'username' | 'name'): Promise<Match[]> =>
    viewerId === undefined
      ? []
      : startingWithPrefix(kind).where('user_id', 'in', tiedIds(viewerId, 'friend')).execute();

  const usernames = await startingWithPrefix('username').execute();
  const nearMisses = await findNearMisses(queries, viewerId, text);
  const ranked = [
    ...usernames.filter(({ term }) => term.equals(prefix)),
    ...(await friendsStartingWithPrefix('username')),
    ...(await friendsStartingWithPrefix('name')),
    ...nearMisses.filter(({ isFriend }) => isFriend),
    ...usernames,
    ...(await startingWithPrefix('name').execute()),
    ...nearMisses,
  ];
  const ids = [...new Set(ranked.map((match) => match.user_id))].slice(0, limit);
  return findPeople(queries, ids);
}

function findableBy(viewerId: number | undefined): Expression<SqlBool> {
  const eb = expressionBuilder<Tables, 'search_terms'>();
  return eb.and(viewerId === undefined ? [] : [eb('user_id', 'not in', estrangedIds(viewerId))]);
}

async function findNearMisses(
  queries: Queries,
  viewerId: number | undefined,
  text: string,
): Promise<(Match & { isFriend: boolean })[]> {
  if (text.length > MAX_USERNAME_LENGTH + 2) return [];
  const candidateIds = queries
    .selectFrom('search_terms')
    .select('user_id')
    .where('kind', 'in', ['username', 'shortened'])
    .where('term', 'in', [text, ...shortenings(text)].map(toTerm))
    .where(findableBy(viewerId));
  const candidates = await queries
    .selectFrom('users')
    .select(['id', 'username_key'])
    .select((eb) =>
      (viewerId === undefined ? eb.lit(0) : eb('id', 'in', tiedIds(viewerId, 'friend'))).as('isFriend'),
    )
    .where('id', 'in', candidateIds)
    .execute();
  return candidates
    .filter((candidate) => isOneSlipApart(text, candidate.username_key))
    .map(({ id, username_key, isFriend }) => ({
      user_id: id,
      term: toTerm(username_key),
      isFriend: Boolean(isFriend),
    }))
    .sort((left, right) => left.term.compare(right.term));
}
