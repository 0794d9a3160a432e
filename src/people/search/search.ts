import { ApiError } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { findPeople } from '../persons.ts';
import { MAX_SEARCH_RESULTS, SEARCH_SIZE, type SearchPage, type SearchQuery } from '../schemas.ts';
import { selectByPatterns, selectFriendsTerms, selectInRange, selectTermsByTwoWords } from './lookups.ts';
import { bestMatches, hasSlip, isExact, type Match } from './matches.ts';
import { readingsOf, type TypedQuery } from './typed-words.ts';

// No person has this id, so whoever is signed out has no friends and no blocks.
const NOBODY = 0;

export async function searchPeople(
  queries: Queries,
  viewerId: number | undefined,
  { query, limit, lastUserID }: SearchQuery,
): Promise<SearchPage> {
  const size = rowsToRead(limit, SEARCH_SIZE);
  // One more than is needed shows whether there are more.
  const ranking = new Ranking((lastUserID ? MAX_SEARCH_RESULTS : size) + 1);
  for (const reading of readingsOf(query))
    if (!ranking.isFull) await rankMatches(queries, viewerId ?? NOBODY, reading, ranking);
  const { ids } = ranking;
  const start = lastUserID ? ids.indexOf(lastUserID) + 1 : 0;
  if (lastUserID && start === 0)
    throw new ApiError(409, 'matches_changed', 'The matches have changed. Search again.', 'lastUserID');
  const end = Math.min(start + size, MAX_SEARCH_RESULTS);
  const page = ids.slice(start, end);
  const hasMore = page.length > 0 && ids.length > end;
  return {
    profiles: await findPeople(queries, page),
    pagination: { lastUserID: page.at(-1) ?? null, hasMore },
  };
}

/** Goes from the best kind of match to the worst, and looks no further once the ranking is full. */
async function rankMatches(
  queries: Queries,
  viewerId: number,
  { username, phrase, words }: TypedQuery,
  ranking: Ranking,
): Promise<void> {
  const [usernames, friendsTerms, byWords] = await Promise.all([
    selectInRange(queries, viewerId, 'username', username, ranking.size),
    viewerId === NOBODY ? [] : selectFriendsTerms(queries, viewerId, phrase),
    matchWords(queries, viewerId, words),
  ]);
  const friends = [
    ...bestMatches(friendsTerms, [phrase]),
    ...byWords.filter(({ isFriend }) => isFriend),
  ].sort((left, right) => left.cost - right.cost);
  const hasNoSlip = (match: Match): boolean => !hasSlip(match);

  ranking.addRows(usernames.filter((row) => row.isExact));
  ranking.add(friends.filter(hasNoSlip));
  await ranking.fill((rows) => selectInRange(queries, viewerId, 'word', phrase.exact, rows));
  if (words.length > 1)
    await ranking.fill((rows) => selectInRange(queries, viewerId, 'phrase', phrase.exact, rows));
  ranking.add(byWords.filter(isExact));
  ranking.add(friends);
  ranking.addRows(usernames);
  await ranking.fill((rows) => selectInRange(queries, viewerId, 'phrase', phrase.prefix, rows));
  ranking.add(byWords.filter(hasNoSlip));
  await ranking.fill((rows) => selectByPatterns(queries, viewerId, phrase.probes, rows));
  ranking.add(byWords);
}

/** Finds several words in any order. The longest is likely the rarest, so the search starts from it. */
async function matchWords(queries: Queries, viewerId: number, words: TypedQuery['words']): Promise<Match[]> {
  const [lead, other] = words;
  // A single Latin letter starts too many names for that.
  if (!lead || !other || lead.prefix.from.length < 2) return [];
  return bestMatches(
    await selectTermsByTwoWords(queries, viewerId, lead, other, MAX_SEARCH_RESULTS + 1),
    words,
  );
}

/** People in the order in which they were first added. */
class Ranking {
  readonly size: number;
  readonly #ids = new Set<number>();

  constructor(size: number) {
    this.size = size;
  }

  get ids(): number[] {
    return [...this.#ids];
  }

  get isFull(): boolean {
    return this.#ids.size >= this.size;
  }

  add(matches: readonly Match[]): void {
    for (const { id } of matches) this.#ids.add(id);
  }

  addRows(rows: readonly { user_id: number }[]): void {
    for (const { user_id } of rows) this.#ids.add(user_id);
  }

  /** Adds rows until it is full or they run out. One person can have several rows, so it may have to ask for more. */
  async fill(readFirst: (rows: number) => Promise<{ user_id: number }[]>): Promise<void> {
    for (let count = this.size * 3; !this.isFull; count *= 8) {
      const rows = await readFirst(count);
      this.addRows(rows);
      if (rows.length < count) return;
    }
  }
}
