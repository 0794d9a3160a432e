import { ApiError } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { findOwnBlocks } from '../blocks.ts';
import { findPeople } from '../persons.ts';
import { MAX_SEARCH_RESULTS, SEARCH_SIZE, type SearchPage, type SearchQuery } from '../schemas.ts';
import { rankMatches } from './ranking.ts';
import { readingsOf } from './typed-words.ts';

/** The best first. It gives at least as many as are wanted, unless there are no more. */
export async function findMatches(
  queries: Queries,
  viewerId: number | undefined,
  query: string,
  wanted: number,
): Promise<number[]> {
  let ids: number[] = [];
  for (const reading of readingsOf(query))
    if (ids.length < wanted)
      ids = [...new Set([...ids, ...(await rankMatches(queries, viewerId, reading, wanted))])];
  return ids;
}

/** @param memberId Who acts for the viewer, if that is a shared account. Their own blocks apply too. */
export async function searchPeople(
  queries: Queries,
  viewerId: number | undefined,
  { query, limit, lastUserID }: SearchQuery,
  memberId?: number,
): Promise<SearchPage> {
  const size = rowsToRead(limit, SEARCH_SIZE);
  // One more than is needed shows whether there are more.
  const wanted = (lastUserID ? MAX_SEARCH_RESULTS : size) + 1;
  const hidden = await findOwnBlocks(queries, memberId);
  const matches = await findMatches(
    queries,
    viewerId,
    query,
    wanted + Math.min(hidden.size, MAX_SEARCH_RESULTS),
  );
  const ids = matches.filter((id) => !hidden.has(id));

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
