import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { Person } from '../../../src/client/index.ts';
import { useSession } from './session.ts';
import { useSettled } from './use-settled.ts';

/** The matches of what has been typed, or the viewer's friends while that is nothing. */
export function usePeopleSearch(typed: string): [query: string, found: UseQueryResult<Person[]>] {
  const { queries } = useSession();
  const query = useSettled(typed).trim();
  const friends = useQuery({ ...queries.friends, enabled: query === '' });
  const matches = useQuery({ ...queries.search(query), enabled: query !== '' });
  return [query, query === '' ? friends : matches];
}
