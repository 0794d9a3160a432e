// The order of a search's matches.
import type { Queries } from '../../database/dialect.ts';
import { MAX_SEARCH_RESULTS } from '../schemas.ts';
import {
  selectByPatterns,
  selectFriendsTerms,
  selectFriendsTermsAmong,
  selectInRange,
  selectTermsByWords,
} from './lookups.ts';
import { bestMatches, hasNoSlip, isExact, type Match } from './matches.ts';
import type { TypedQuery } from './typed-words.ts';

// No person has this id, so whoever is signed out has no friends and no blocks.
const NOBODY = 0;
/** One person can have several rows that match, but few have more than this. */
const USUAL_ROWS_PER_PERSON = 2;

type Rows = readonly { user_id: number }[];

/** The ids of those who match, the best first. It gives at least as many as are wanted, unless there are no more. */
export async function rankMatches(
  queries: Queries,
  signedInId: number | undefined,
  { username, phrase, words }: TypedQuery,
  wanted: number,
): Promise<number[]> {
  const viewerId = signedInId ?? NOBODY;
  const found = new Set<number>();

  function note(rows: Rows): Rows {
    for (const { user_id } of rows) found.add(user_id);
    return rows;
  }

  /** Reads until enough people are found or the rows run out. After enough better matches, it reads nothing. */
  async function read(selectFirst: (count: number) => Promise<Rows>): Promise<Rows> {
    let rows: Rows = [];
    for (let count = wanted * USUAL_ROWS_PER_PERSON; found.size < wanted; count *= 8) {
      rows = note(await selectFirst(count));
      if (rows.length < count) break;
    }
    return rows;
  }

  /** Friends cost the most to look for. A single match needs no order, and fewer than are wanted are all that there are. */
  async function readFriendsTerms() {
    if (!signedInId || found.size <= 1) return [];
    return found.size < wanted
      ? selectFriendsTermsAmong(queries, viewerId, phrase, [...found])
      : selectFriendsTerms(queries, viewerId, phrase);
  }

  const [usernames, exactNames, byWords] = await Promise.all([
    selectInRange(queries, viewerId, 'username', username, wanted),
    selectInRange(queries, viewerId, words.length > 1 ? 'phrase' : 'word', phrase.exact, wanted),
    matchWords(queries, viewerId, words),
  ]);
  const exact = note([...exactNames, ...byWords.filter(isExact)]);
  const inexact = [
    ...note(usernames),
    ...(await read((count) => selectInRange(queries, viewerId, 'phrase', phrase.prefix, count))),
    ...note(byWords.filter(hasNoSlip)),
    ...(await read((count) => selectByPatterns(queries, viewerId, phrase.probes, count))),
    ...note(byWords),
  ];

  const friendsTerms = await readFriendsTerms();
  const friends = [...bestMatches(friendsTerms, [phrase]), ...byWords.filter(({ isFriend }) => isFriend)];
  friends.sort((left, right) => left.cost - right.cost);

  const exactUsername = usernames.filter((row) => row.isExact);
  const ranked = [...exactUsername, ...friends.filter(hasNoSlip), ...exact, ...friends, ...inexact];
  return [...new Set(ranked.map(({ user_id }) => user_id))];
}

/** Finds several words in any order. The longest is likely the rarest, so the search starts from it. */
async function matchWords(queries: Queries, viewerId: number, words: TypedQuery['words']): Promise<Match[]> {
  const [lead, second, third] = words;
  // A single Latin letter starts too many names for that.
  if (!lead || !second || lead.prefix.from.length < 2) return [];
  const terms = await selectTermsByWords(
    queries,
    viewerId,
    lead,
    second,
    third ?? second,
    MAX_SEARCH_RESULTS + 1,
  );
  return bestMatches(terms, words);
}
