import { type UseInfiniteQueryResult, useInfiniteQuery } from '@tanstack/react-query';
import type { Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { friendsQuery, searchQuery } from './queries.ts';

/** The people who match the typed text, or the viewer's friends while the text is empty. */
export function usePeopleSearch(typed: string): [query: string, found: UseInfiniteQueryResult<Person[]>] {
  const { me } = useSession();
  const query = useDebounced(typed).trim();
  const friends = useInfiniteQuery({ ...friendsQuery(me.id, me.id), enabled: query === '' });
  const matches = useInfiniteQuery({ ...searchQuery(me.id, query), enabled: query !== '' });
  return [query, query === '' ? friends : matches];
}
