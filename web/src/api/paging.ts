import { infiniteQueryOptions } from '@tanstack/react-query';
import { LIVE } from './client.ts';
import type { ViewerKey } from './queries.ts';

// The first page is small, so that it comes quickly. Later ones are as large as every route allows.
export const sizeOfPageAfter = (last: unknown, firstSize = 25): number =>
  last === undefined ? firstSize : 100;

type ReadPage<Item> = (limit: number, lastID?: number, last?: Item) => Promise<Item[]>;

/** Keeps each item in the place where it first comes. */
export function withoutRepeats<Item extends { id: number }>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [item.id, item])).values()];
}

/**
 * A list that is read in pages. A refresh reads every loaded page again, each from the end of the one before, because a
 * row can appear or be hidden anywhere in the list.
 */
export function pagedQuery<Item extends { id: number }>(
  queryKey: ViewerKey,
  read: ReadPage<Item>,
  firstSize?: number,
) {
  return infiniteQueryOptions({
    queryKey,
    queryFn: ({ pageParam }) => {
      const last = pageParam as Item | undefined;
      return read(sizeOfPageAfter(last, firstSize), last?.id, last);
    },
    initialPageParam: undefined as Item | undefined,
    getNextPageParam: (page, _pages, last) =>
      page.length < sizeOfPageAfter(last, firstSize) ? null : page.at(-1),
    // In a list by name, someone who is renamed between two reads can be on both pages.
    select: (data) => withoutRepeats(data.pages.flat()),
    ...LIVE,
  });
}
