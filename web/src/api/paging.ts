import { infiniteQueryOptions } from '@tanstack/react-query';
import { LIVE } from './client.ts';
import type { ViewerKey } from './queries.ts';

// The first page is small, so that it comes quickly. Later ones are as large as every route allows.
const sizeOfPageAfter = (lastID: number | undefined): number => (lastID === undefined ? 25 : 100);

type ReadPage<Item> = (limit: number, lastID?: number) => Promise<Item[]>;

/**
 * A list that is read in pages. A refresh reads every loaded page again, each from the end of the one before, because a
 * row can appear or be hidden anywhere in the list.
 */
export function pagedQuery<Item extends { id: number }>(queryKey: ViewerKey, read: ReadPage<Item>) {
  return infiniteQueryOptions({
    queryKey,
    queryFn: ({ pageParam }) => read(sizeOfPageAfter(pageParam), pageParam),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: (page, _pages, lastID) =>
      page.length < sizeOfPageAfter(lastID) ? null : page.at(-1)?.id,
    // In a list by name, someone who is renamed between two reads can be on both pages.
    select: (data) => [...new Map(data.pages.flat().map((item) => [item.id, item])).values()],
    ...LIVE,
  });
}
