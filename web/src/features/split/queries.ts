import { infiniteQueryOptions } from '@tanstack/react-query';
import { LIVE, tessera } from '../../api/client.ts';
import { liveQuery } from '../../api/queries.ts';

/** The most that the server gives, which is less than `pagedQuery` counts on. */
const PAGE_SIZE = 20;

export const splitsQuery = (viewerId: number) =>
  infiniteQueryOptions({
    queryKey: [viewerId, 'splits'],
    queryFn: async ({ pageParam }) =>
      (await tessera.listSplits({ limit: PAGE_SIZE, lastSplitID: pageParam })).splits,
    initialPageParam: undefined as number | undefined,
    getNextPageParam: (page) => (page.length < PAGE_SIZE ? null : page.at(-1)?.id),
    select: ({ pages }) => pages.flat(),
    ...LIVE,
  });

export const splitQuery = (viewerId: number, id: number) =>
  liveQuery([viewerId, 'split', id], () => tessera.getSplit(id));
